"""One seed, from an empty store to the verdict."""

import logging
import traceback
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from unittest import mock

from counterfoil.api import logs
from counterfoil.background import runner
from counterfoil.service import sealing
from tests.simulation import invariants, sizes
from tests.simulation.clients import Front
from tests.simulation.faults import Process
from tests.simulation.workload import WEIGHTS, Business
from tests.simulation.world import TENANTS, Endless, World

ACTIONS = 20
"""Shared among the clients. An action is one request or a few."""
RIVALRY = 0.3
"""How often another client does the same thing at the same moment."""


@dataclass
class Run:
    seed: int
    world: World
    problems: list = field(default_factory=list)
    """Each starts with the name of the check that found it."""

    def __str__(self):
        found = "".join(f"\n  {problem}" for problem in self.problems[:10])
        return (
            f"seed {self.seed} failed; `python -m tests.simulation {self.seed}` repeats it{found}"
        )


def simulate(seed, store=None):
    world = World(seed, store)
    run = Run(seed, world)
    with _logging_to(world), sizes.some_small(world.chance):
        try:
            businesses = _work(world)
            _settle(world)
            run.problems += invariants.problems(world, businesses)
        except (Exception, Endless) as error:  # noqa: BLE001  # whatever it is, it needs its seed
            world.surprises.append(error)
    run.problems += [f"no_surprise: {_described(each)}" for each in world.surprises]
    return run


def _work(world):
    chance, front = world.chance, Front(world)
    ours, theirs = businesses = [Business(world, front, tenant) for tenant in TENANTS]
    ours.neighbour, theirs.neighbour = theirs, ours
    # Each run leaves some actions out and favours others, so that their races are likelier.
    weights = [weight * chance.choice((0, 1, 1, 4)) + 0.01 for weight in WEIGHTS.values()]
    clients = {ours: chance.randint(2, 5), theirs: 1}

    def act(business):
        for action in chance.choices(list(WEIGHTS), weights, k=ACTIONS // sum(clients.values())):
            if chance.random() < RIVALRY:
                world.timeline.spawn(partial(action, business), chance.uniform(0, 0.005))
            action(business)
            world.timeline.sleep(chance.uniform(0, 0.02))
        world.busy_clients -= 1

    def begin(business):
        business.open()
        for _ in range(clients[business]):
            world.timeline.spawn(partial(act, business))

    world.busy_clients = sum(clients.values())
    for business in businesses:
        world.timeline.spawn(partial(begin, business))
    world.start_background()
    world.timeline.run()
    return businesses


def _settle(world):
    """The faults end, and the background gets an hour to finish what they left."""

    def finish():
        ledger = Process(world).ledger
        runner.drain(ledger)
        # The last sweep may have recorded the expiry of holds.
        for tenant in TENANTS:
            sealing.seal(ledger, tenant)

    world.weather.clear()
    world.timeline.spawn(finish, after=3600)
    world.timeline.run()


@contextmanager
def _logging_to(world):
    logging.disable(logging.CRITICAL)
    try:
        with mock.patch.object(logs, "fault", world.note_error):
            yield
    finally:
        logging.disable(logging.NOTSET)


def _described(surprise):
    if isinstance(surprise, str):
        return surprise
    return "".join(traceback.format_exception(surprise, limit=-6))
