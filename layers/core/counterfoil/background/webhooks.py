"""Webhooks: the follower that finds what is due, and the job that sends it."""

from counterfoil.outside import receivers
from counterfoil.service.duties import Follower
from counterfoil.service.webhooks import following, sending

JOBS = [sending.kind(receivers.connect)]
DUTIES = [Follower("webhooks", following.follow)]
