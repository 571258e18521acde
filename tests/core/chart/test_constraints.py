from itertools import combinations

from hypothesis import given

from bracketlab.core.model import Constraints, crosses
from support.strategies import trees


@given(trees(max_length=8))
def test_a_span_is_allowed_unless_it_crosses_a_required_one(tree):
    constraints = Constraints(tree.spans)
    for span in combinations(range(len(tree) + 2), 2):
        assert constraints.allows(span) != any(crosses(span, other) for other in tree.spans)
