"""Range proofs: the job that makes one, and the proof of each day."""

from counterfoil.service import proofs, proving
from counterfoil.service.duties import Daily

JOBS = [proving.JOB]
DUTIES = [Daily("daily proof", proofs.generate_daily)]
