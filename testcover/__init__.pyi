from . import approx as approx
from . import cluster as cluster
from . import examples as examples
from . import paths as paths
from . import reductions as reductions
from . import setcover as setcover
from . import core as core
from . import io as io
from . import solver as solver
from . import viz as viz
from .core import Between as Between
from .core import Either as Either
from .core import InfeasibleError as InfeasibleError
from .core import InputError as InputError
from .core import Instance as Instance
from .core import Panel as Panel
from .core import Result as Result
from .io import read as read
from .solver import check as check
from .solver import greedy as greedy
from .solver import holdout as holdout
from .solver import panels as panels
from .solver import solve as solve
from .viz import explore as explore
from .viz import show as show

__version__: str
