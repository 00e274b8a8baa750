"""The manual's options for each publisher, on made-up counts in that publisher's layout."""

import re

import pytest
import yaml

from helpers.locations import PACKAGE
from tests.cases.tables import outcome, saved

# A header, and rows in which {d} is the date, {t} the right total and {n} the new cases.
LAYOUTS = {
    "JHU CSSE, global": (
        "Province/State,Country/Region,Lat,Long,3/13/20,3/14/20,3/15/20",
        ",Chile,1,1,1,2,3\nYukon,Canada,1,1,1,2,3\nQuebec,Canada,1,1,9,23,57",
    ),
    "JHU CSSE, US": (
        "UID,FIPS,Admin2,Province_State,Country_Region,Lat,Combined_Key,3/13/20,3/14/20,3/15/20",
        '1,48001.0,Alder,Texas,US,1,"Alder, Texas, US",9,23,57\n'
        '2,,Unassigned,Texas,US,0,"Unassigned, Texas, US",1,2,3\n'
        '3,29215.0,Texas,Missouri,US,1,"Texas, Missouri, US",1,1,1',
    ),
    "The New York Times": (
        "date,county,state,fips,cases,deaths",
        "{d},Orange,California,06059,{t},1\n{d},Orange,Florida,12095,3,0",
    ),
    "Our World in Data": (
        "iso_code,continent,location,date,total_cases,new_cases,total_cases_per_million",
        "PER,South America,Peru,{d},{t},{n},0.5\nOWID_WRL,,World,{d},900,0,0.1",
    ),
    "WHO": (
        "Date_reported,Country_code,Country,WHO_region,New_cases,Cumulative_cases,New_deaths",
        "{d},NA,Namibia,AFR,{n},{t},0\n{d},PE,Peru,AMR,0,5,0",
    ),
    "ECDC, daily": (
        "dateRep,day,month,year,cases,deaths,countriesAndTerritories,geoId,popData2018",
        "{d},{i},3,2020,{n},0,Spain,ES,46000000\n{d},{i},3,2020,1,0,Peru,PE,32000000",
    ),
    "ECDC, weekly": (
        "location_name,location,indicator,year_week,value,source",
        "Austria,AT,cases,2020-{i},{n},TESSy\nAustria,AT,deaths,2020-{i},1,TESSy",
    ),
    "Public Health England": (
        "Area name,Area code,Area type,Specimen date,Daily lab-confirmed cases,"
        "Cumulative lab-confirmed cases,Previously reported cumulative cases",
        "Birmingham,E1,Upper tier,{d},{n},{t},\nBirmingham,E1,Lower tier,{d},{n},{t},1",
    ),
    "Sciensano": (
        "DATE,PROVINCE,REGION,AGEGROUP,SEX,CASES",
        "{d},Antwerpen,Flanders,0-9,F,{n}\n{d},Antwerpen,Flanders,NA,NA,0\n{d},NA,NA,0-9,M,1",
    ),
    "Protezione Civile": ("data,stato,totale_positivi,totale_casi", "{d}T18:00:00,ITA,7,{t}"),
    "opencovid19-fr": (
        "date,granularite,maille_nom,cas_confirmes,cas_ehpad,source_type",
        "{d},pays,France,{t},,ministere-sante\n{d},pays,France,99,,sante-publique-france\n"
        "{d},region,Corse,3,1,ministere-sante",
    ),
    "CDC FluView": (
        "REGION TYPE,REGION,YEAR,WEEK,% WEIGHTED ILI,AGE 0-4,AGE 25-49,ILITOTAL,TOTAL PATIENTS",
        "National,X,2014,5{i},1.25,3,X,{n},4000",
    ),
    "covid19br": (
        "date,country,state,city,deaths,newCases,totalCases",
        "{d},Brazil,SP,TOTAL,0,1,{i}\n{d},Brazil,RJ,TOTAL,0,0,0\n{d},Brazil,TOTAL,TOTAL,0,{n},{t}",
    ),
}
COUNTS = [(10, 10), (15, 25), (35, 60)]


@pytest.mark.parametrize("publisher", LAYOUTS)
def test_the_documented_options_read_the_publishers_layout(tmp_path, publisher):
    manual = (PACKAGE.parent / "docs/case-files.md").read_text(encoding="utf-8")
    (cell,) = re.findall(rf"^\| {publisher} \|.*\| (.*) \|$", manual, re.M)
    options = yaml.safe_load(
        "\n".join(re.findall("`(.*?)`", cell)).replace("cases_column", "column")
    )
    header, rows = LAYOUTS[publisher]
    days = [rows.format(d=f"2020-03-0{i}", i=i, n=n, t=t) for i, (n, t) in enumerate(COUNTS, 1)]
    assert outcome(saved(tmp_path, "\n".join([header, *dict.fromkeys(days)])), **options) == [
        10,
        25,
        60,
    ]
