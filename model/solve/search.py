"""The search for plans: the relaxation suggests prices and set-ups, and LPs and small MILPs do the rest."""

from dataclasses import replace

import numpy as np

from model.solve import messages
from model.solve.clock import Clock
from model.solve.existence import any_plan
from model.solve.nearby import Repricer
from model.solve.neighbourhoods import NeighbourhoodSearch
from model.solve.plan_model import Decisions, Point
from model.solve.relaxation.descent import Descent
from model.solve.relaxation.dual import K
from model.solve.rounding import completed
from model.solve.scoreboard import Scoreboard

_FINE = 1e-7
_COARSE = 1e-5


class Search:
    def __init__(self, board: Scoreboard, clock: Clock) -> None:
        self._board, self._model, self._clock = board, board.model, clock
        self._repricer = Repricer(self._model)
        self._neighbourhoods = NeighbourhoodSearch(self._model, self._repricer)

    def run(self, start: Decisions | None) -> bool:
        """Search until nothing more is gained. False if it is proven that no plan exists."""
        board, model, clock = self._board, self._model, self._clock
        descent = Descent(model.inputs, model.response, 4)
        if start is not None:
            self._resume(replace(start, price=np.where(np.isnan(start.price), descent.price, start.price)))
        heat = 0.03
        descent.review(heat, 50000)
        for n in range(6):
            descent.descend(heat, 50, clock)
            board.prove(descent.review(heat, 50000))
            heat *= 0.55
            if n == 1 and board.best is None:
                board.offer(self._from_relaxation(descent.price, np.where(descent.state.setup > 0.3, 1.0, 0.0)))
                if board.best is None:
                    if (point := any_plan(model, clock)) is None:
                        return False
                    board.offer(point)
                    self._polish(point, 0.2, _COARSE)
        self._polish(self._dive(descent), 0.01, _COARSE)
        self.improve()
        return True

    def _resume(self, start: Decisions) -> None:
        point = completed(self._model, start, self._clock) or self._from_relaxation(start.price, start.setup)
        self._polish(point, 0.03, _COARSE)

    def _from_relaxation(self, price, setup) -> Point | None:
        model = self._model
        undecided = model.undecided(model.whole(model.undecided(price)).price)
        return completed(model, replace(undecided, setup=setup), self._clock) or completed(model, undecided, self._clock)

    def _dive(self, descent: Descent) -> Point | None:
        n, heat, th = int(K('DN',10)), K('DH',.001), K('TH',.5)
        for r in range(n):
            s = descent.state.setup
            op = np.isnan(descent.dual.setup)
            if not op.any():
                break
            sure = np.where(op, np.abs(s - th) / np.where(s > th, 1 - th, th), -1)
            f = sure.reshape(len(s), -1)
            rank = np.argsort(np.argsort(-f, axis=1), axis=1)
            q = (f >= .9).sum(1) + np.ceil(((f < .9) & (f >= 0)).sum(1) / (n - r))
            fix = (rank < q[:, None]).reshape(s.shape) & op
            descent.dual.setup[fix] = (s > th)[fix]
            descent.descend(heat, int(K('DS',30)), self._clock)
            descent.review(heat, 50000)
        return self._from_relaxation(descent.price, descent.dual.setup)

    def _polish(self, point: Point | None, radius: float, tolerance: float) -> bool:
        if point is None:
            return False
        improved = self._board.offer(point)
        return self._board.offer(self._repricer.polish(point, radius, tolerance, self._clock)) or improved

    def improve(self) -> None:
        board = self._board
        board.channel.send(messages.Polished())
        size = int(K('SZ',24))
        import time
        for sweep in range(100):
            before = board.best.objective
            finished = []
            for area in self._neighbourhoods.sweep(size):
                t=time.process_time()
                point, done = self._neighbourhoods.improve(board.best, area, 1e-5 * board.size(before), self._clock)
                finished.append(done)
                t1=time.process_time()
                self._polish(point, 0.005, _COARSE)
                if K('V',0): print(size, area.products.sum(), area.plants.sum(), area.periods.sum(), area.frees_setups, area.frees_workers, done, f'{t1-t:.2f} {time.process_time()-t1:.2f}', point and round(point.objective/self._model.units.money), round(board.best.objective/self._model.units.money))
            self._polish(board.best, 0.005, _FINE)
            if board.best.objective - before < 5e-5 * board.size(before):
                if size > 100: break
                size = int(size * 1.5)
