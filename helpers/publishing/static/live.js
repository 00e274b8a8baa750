// Shows the stored frame for the sliders' positions. Python computed them all; see live_figure.py.
addEventListener("DOMContentLoaded", () => {
  for (const figure of document.querySelectorAll(".live")) {
    const { labels, frames, paths } = JSON.parse(figure.querySelector("script").textContent);
    const sliders = [...figure.querySelectorAll("input")];

    function draw() {
      let position = 0;
      sliders.forEach((slider, i) => {
        position = position * labels[i].length + slider.valueAsNumber;
        slider.nextElementSibling.textContent = labels[i][slider.value];
        slider.setAttribute("aria-valuetext", labels[i][slider.value]);
      });
      const [title, ...lines] = frames[position];
      figure.querySelector(".live-title").textContent = title;
      figure.querySelectorAll(".live-axes g").forEach((line, i) => {
        for (const path of line.children) path.setAttribute("d", paths[lines[i]]);
      });
    }

    figure.addEventListener("input", draw);
    draw();
  }
});
