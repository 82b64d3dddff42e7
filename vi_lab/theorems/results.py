"""What a check finds: on one case, and on many."""

from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from vi_lab.inputs import Vector
from vi_lab.theorems.case import Case
from vi_lab.theorems.rounding import Rounded

if TYPE_CHECKING:
    from vi_lab.theorems.inequality import Inequality

HOLDS, TIGHT, FAILS, DOES_NOT_APPLY = "holds", "tight", "fails", "does not apply"


@dataclass(frozen=True, repr=False, eq=False)
class Check:
    """One inequality on one case. `unmet` lists the hypotheses that the case does not meet."""

    inequality: "Inequality"
    case: Case
    left: float
    right: float
    _slack: Rounded
    unmet: tuple[str, ...]

    @property
    def slack(self) -> float:
        """The larger side less the smaller, as the inequality has them: negative when it is false."""
        return self._slack.value

    @property
    def violated(self) -> bool:
        """Whether the two sides are the wrong way round, beyond rounding, whatever the hypotheses."""
        return bool(self._slack.value < -self._slack.error)

    @property
    def margin(self) -> float:
        """The slack as a fraction of the size of the terms; 0 if it is within rounding error."""
        return 0.0 if abs(self.slack) <= self._slack.error else self.slack / self._slack.size

    @property
    def verdict(self) -> str:
        """ "holds", "tight" (equal within rounding), "fails", or "does not apply"."""
        if self.unmet:
            return DOES_NOT_APPLY
        if self.violated or np.isnan(self.slack):
            return FAILS
        return HOLDS if self.margin else TIGHT

    @property
    def finding(self) -> str:
        """Both sides, with enough digits to tell them apart, and the verdict with its reason."""
        words = self.verdict
        if self.unmet:
            words += f" unless {' and '.join(self.unmet)}{'; here it is false' if self.violated else ''}"
        if np.isnan(self.left):
            return words
        sides = [0.0 if abs(x) <= self._slack.error < np.inf else x for x in (self.left, self.right)]
        for digits in range(3, 10):
            left, right = (f"{x:.{digits}g}".replace("-", "−") for x in sides)
            if left != right or not self.margin:
                break
        return f"{left} {self.inequality.relation} {right}, {words}"

    def __repr__(self) -> str:
        return f"{self.inequality.name}: {self.finding}"


@dataclass(frozen=True, repr=False, eq=False)
class Report:
    """One inequality on many cases: the steps of a run, or random instances."""

    inequality: "Inequality"
    checks: tuple[Check, ...]

    @property
    def slack(self) -> Vector:
        """The slack of each case."""
        return np.array([check.slack for check in self.checks])

    @property
    def tightest(self) -> Check:
        """The case with the least margin, among those to which the inequality applies if there are any."""
        if not self.checks:
            raise ValueError("there is no case to show: the run made no step")
        return min(self.checks, key=lambda check: (bool(check.unmet), check.margin))

    @property
    def verdict(self) -> str:
        """The worst verdict of any case; "tight" only if every case is."""
        found = {check.verdict for check in self.checks}
        return next((verdict for verdict in (FAILS, DOES_NOT_APPLY, HOLDS, TIGHT) if verdict in found), DOES_NOT_APPLY)

    def __repr__(self) -> str:
        name, counts = self.inequality.name, Counter(check.verdict for check in self.checks)
        if not self.checks:
            return f"{name}: {self.verdict} (the run made no step)"
        if self.verdict == FAILS:
            return f"{name}: fails in {counts[FAILS]} of {len(self.checks)} cases"
        if self.verdict == DOES_NOT_APPLY:
            unmet = dict.fromkeys(text for check in self.checks for text in check.unmet)
            false = sum(check.violated for check in self.checks)
            return (
                f"{name}: does not apply unless {' and '.join(unmet)}. That is unmet in {counts[DOES_NOT_APPLY]} of "
                f"{len(self.checks)} cases{f', and the inequality is false in {false}' if false else ''}"
            )
        return f"{name}: {self.verdict} in all {len(self.checks)} cases"
