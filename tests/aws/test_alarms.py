import re

from tests.support.template import ROOT, resources_of


def test_the_operations_page_says_what_to_do_about_each_alarm():
    section = (ROOT / "docs" / "operations.md").read_text().split("## Alarms")[1].split("\n#")[0]

    documented = re.findall(r"^\| `(\w+)` \|", section, re.MULTILINE)

    assert {f"{name}Alarm" for name in documented} == set(resources_of("AWS::CloudWatch::Alarm"))
