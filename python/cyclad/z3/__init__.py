"""The names of z3py, for Cyclad's theories: `from cyclad.z3 import *` in place of `from z3 import *`."""

from ._connectives import *
from ._constants import *
from ._datatypes import *
from ._expressions import *
from ._models import *
from ._operations import *
from ._operators import *
from ._optimize import *
from ._predicates import *
from ._printing import *
from ._reading import *
from ._settings import *
from ._simplify import *
from ._solver import *
from ._sorts import *
from ._substitution import *
from ._tactics import *
