from tests.tours.ledger import tour
def test_it(api):
    tour(api.as_("operator"))
