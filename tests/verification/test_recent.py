import pytest

from counterfoil.service import sealing
from counterfoil.service.kinds import decode, encode
from counterfoil.service.verification.recent import Place, verify_new
from tests.support.books import edit, fill
from tests.support.marks import local_only

pytestmark = local_only


@pytest.fixture
def place(api):
    """Three events before the log's sealed end."""
    fill(api)
    place = verify_new(api.ledger, "acme", Place()).place
    for _ in range(3):
        api.transfer()
    sealing.seal(api.ledger, "acme")
    return place


def test_a_log_is_verified_in_bounded_steps_from_a_place_that_can_be_stored(api):
    fill(api)
    place, sizes, more = Place(), [], True
    while more:
        step = verify_new(api.ledger, "acme", decode(Place, encode(Place, place)), limit=5)
        assert step.report.ok
        place, more = step.place, step.more
        sizes.append(place.size)

    assert sizes == [5, 10, 13]


def test_only_new_events_are_read(api, place, folder):
    edit(folder, "UPDATE events SET event = '' WHERE seq = 1")

    report = verify_new(api.ledger, "acme", place).report

    assert (report.ok, report.checked) == (True, ("3 new events and the latest checkpoint",))


@pytest.mark.parametrize(
    ("sql", "named"),
    [
        (
            "UPDATE events SET event = replace(event, ':1999,', ':1,') WHERE seq = 10",
            "lane 0 seq 10",
        ),
        ("DELETE FROM events WHERE seq = 10", "lane 0 seq 10"),
        ("DELETE FROM events WHERE lane = 1 AND seq = 3", "lane 1 seq 3: it is no longer"),
        ("DELETE FROM documents WHERE kind = '~latest_checkpoint'", "rolled back"),
    ],
)
def test_damage_is_named_and_the_place_stays(api, place, folder, sql, named):
    edit(folder, sql)

    step = verify_new(api.ledger, "acme", place)

    assert named in str(step.report.problems[0])
    assert (step.place, step.more) == (place, False)


def test_a_log_that_does_not_extend_the_place_fails(api, place):
    rewritten = Place(place.size, ("0" * 64, *place.peaks[1:]), place.lanes)

    (problem,) = verify_new(api.ledger, "acme", rewritten).report.problems

    assert str(problem) == "checkpoint 16: the events do not give its root"
