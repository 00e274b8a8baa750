RENAMED = {
    "helpers.sections.repairs": "helpers.trend.sentences.steps",
    "helpers.sections.outlook": "helpers.trend.sentences.outlook",
    "helpers.sections.scorecard": "helpers.trend.sentences.scorecard",
    "helpers.notebook.contacts": "helpers.trend.contacts",
    "helpers.notebook.scores": "helpers.trend.scores",
    "helpers.notebook.smoothing": "helpers.trend.explorer",
    "helpers.notebook.as_published": "helpers.trend.reports:as_published",
    "helpers.notebook.tidied": "helpers.trend.reports:tidied",
    "helpers.notebook.trend_of": "helpers.trend.estimate:trend_of",
    "helpers.notebook.split": "helpers.trend.holdout:split",
    "helpers.notebook.steady_reproduction": "helpers.trend.holdout:steady_reproduction",
}
