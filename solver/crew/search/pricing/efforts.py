"""How hard each kind of pass looks. A caller sets the cutoff."""

import math

from solver.crew.search.pricing.records import Effort

PLAIN = Effort(0.0, width=3, beam=8, columns=6, proof=False, dear=math.inf, salt=0, damping=0.5)
# The bounds are most of a pass's work, so several narrow labellings share them.
QUICK = PLAIN._replace(width=2, beam=4, labellings=6, widenings=1)
THOROUGH = PLAIN._replace(width=8, beam=32, labellings=2)
APART = QUICK._replace(apart=True, labellings=12)
EXACT = PLAIN._replace(width=512, beam=0, columns=2, proof=True, damping=1.0)
# Under limits so few labels dominate others that a proof keeps a beam, and is weaker for it.
BOUNDED = EXACT._replace(width=128, beam=192)
# It finds nearly all that a proof would, and no pass takes long.
CLOSE = EXACT._replace(width=48, beam=160, columns=6, damping=0.5, fine=True)
