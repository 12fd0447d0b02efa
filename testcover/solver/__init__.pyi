from .api._traces import branch_and_bound as branch_and_bound
from .api._check import check as check
from .api._greedy import greedy as greedy
from .api._solve import panels as panels
from .api._traces import swap_search as swap_search
from .api._solve import solve as solve
from .api._holdout import holdout as holdout
