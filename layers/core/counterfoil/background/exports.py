"""The job that makes an export."""

from counterfoil.service.exports import archiving

JOBS = [archiving.JOB]
