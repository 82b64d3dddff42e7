"""The beats of one step, for each kind of method. Every beat ends on a quantity that the solver computed."""

import numpy as np

from vi_lab.drawing import ink
from vi_lab.drawing.ink import Ink
from vi_lab.drawing.lettering import number
from vi_lab.inputs import Vector
from vi_lab.labs.beats.storyboard import Prop, Storyboard
from vi_lab.methods import METHODS
from vi_lab.methods.approximate import ProximalPredictor
from vi_lab.methods.contraction import extragradient, pc_d2
from vi_lab.methods.hybrid import SCHEDULES, descended, stages
from vi_lab.norms import norm
from vi_lab.oracle import Oracle
from vi_lab.run import Run
from vi_lab.sets import Intersection
from vi_lab.steps import Move, Prediction, Step

MOST_TRIALS = 3  # rejected trials that get beats of their own
FAR = 5.0  # a point this many times the size of a step away is left out of its picture


def same(a: Vector, b: Vector, u: Vector) -> bool:
    """Whether two points differ by nothing that shows, in a step from u."""
    return norm(a - b) <= 1e-6 * norm(b - u) + 1e-14 * norm(u)


class Script:
    """Adds the beats of step k of a run to a storyboard. `name` tells two methods on one stage apart."""

    def __init__(self, board: Storyboard, run: Run, k: int, pen: Ink, name: str = "") -> None:
        self.board, self.run, self.k, self.pen, self.name = board, run, k, pen, name
        self.step: Step | Move = run.steps[k]
        self.u, self.u_next, self.problem = self.step.u, self.step.u_next, Oracle(run.problem)
        self.method = METHODS.get(run.method)
        self.approximate = run.method.startswith("appa")
        self.predictor = "ṽ" if self.approximate else "ũ"
        linear = run.method.startswith("lvi") or run.settings.get("linear")
        self.d2 = "−d₂" if linear else f"−βF({self.predictor})"

    def play(self, name: str, caption: str, prop: Prop, origin: Prop | None = None, lit: tuple[str, ...] = ()) -> None:
        """A beat that is this method's alone."""
        caption = f"{self.name}: {caption}" if self.name else caption[0].upper() + caption[1:]
        self.board.play(f"{self.name} {name}".lstrip(), caption, prop, origin, lit)

    def write(self, formula: str) -> None:
        self.board.write(f"{self.name}: {formula}" if self.name else formula, self.pen)

    def tell(self) -> None:
        """All that leads to u⁺. A prediction that is on the stage already is shared."""
        if isinstance(self.step, Step):
            if "read" not in self.board.props:
                self.predict(self.step.prediction)
            self.correct(self.step)
        elif self.step.beta is None:  # a reader's own, whatever its name
            self.improvise()
        elif self.method and self.method.needs == "intersection":
            self.descend()
        elif self.run.method == "projection":
            aim = self.u + self.push(self.u)
            self.play("push", "push along −βF(u).", Prop("arrow", self.u, aim, ink.FORCE, "−βF(u)"))
            self.land(aim)
            self.write("u⁺ = P[u − βF(u)]")
        elif self.run.method == "proximal-point":
            self.imply()
        else:
            self.improvise()

    def improvise(self) -> None:
        """A step of which only the end is known."""
        self.move("move to the next iterate.")

    def push(self, point: Vector) -> Vector:
        """−βF at a point."""
        return -(self.step.beta or 1.0) * self.problem.F(point)

    def move(self, caption: str) -> None:
        self.play("move", caption, Prop("track", self.u, self.u_next, self.pen, tip=self.name or "u⁺"))

    def land(self, aim: Vector) -> None:
        inside = same(aim, self.u_next, self.u)
        caption = "the tip lies in Ω already, so it is u⁺." if inside else "drop onto Ω to get u⁺."
        self.play("land", caption, Prop("track", aim, self.u_next, self.pen, tip=self.name or "u⁺"))

    def imply(self) -> None:
        """The proximal point's implicit step, solved first and then confirmed."""
        sought = Prop("track", self.u, self.u_next, self.pen, tip="u⁺")
        self.play(
            "seek",
            "solve for the point u⁺ whose own push leads from u to it.",
            sought,
            sought.at(self.u)._replace(head=self.u),
        )
        there = Prop("arrow", self.u_next, self.u_next + self.push(self.u_next), self.pen, "−βF(u⁺)")
        self.play("read", "to check it, read the push there.", there)
        self.board.props["read"] = there._replace(label="")
        self.play("carry", "carry that push back to u.", here := there.at(self.u), there)
        self.play("land", "drop its tip onto Ω, and it is u⁺ again.", Prop("track", here.head, self.u_next, self.pen))
        self.write("u⁺ = P[u − βF(u⁺)]")

    def predict(self, p: Prediction) -> None:
        """Push, drop, and read F again. For every predictor, the point that gets projected is ũ + d₁ − d₂."""
        board, aim, name = self.board, p.u_tilde + (p.d1 - p.d2), self.predictor
        origin, caption, push = self.reject(p), "Push along −βF(u).", "βF(u)"
        if "sweeps" in self.run.settings:
            v = ProximalPredictor(self.problem, p.beta, sweeps=self.run.settings["sweeps"]).guess(p.u)
            board.play("guess", "Guess the proximal point: v.", Prop("track", p.u, v, ink.OTHER, tip="v"))
            origin = Prop("arrow", v, v + (aim - p.u), ink.FORCE, "−βF(v)")
            board.play("push", "Read the push at the guess.", origin)
            caption, push = "Carry that push back to u.", "βF(v)"
        elif self.approximate:
            caption, push = "Push, with the separable part of F read at the end.", "β(f(ṽ) + Au + q)"
        elif origin:
            caption = f"Shorten the push, to β = {number(p.beta)}."
        board.play("push", caption, Prop("arrow", p.u, aim, ink.FORCE, f"−{push}"), origin)
        caption = f"The tip lies in Ω already: it is the prediction {name}."
        if not same(aim, p.u_tilde, p.u):
            caption = f"Drop onto Ω to get the prediction {name}."
        board.play("drop", caption, Prop("arrow", aim, p.u_tilde, ink.U_TILDE, tip=name))
        board.write(f"{name} = P[u − {push}]", ink.U_TILDE)
        if p.rejected:
            board.write(f"β = {number(p.beta)}: r = {number(p.ratio)} ≤ ν", ink.U_TILDE)
            board.strike(*(f"reject {i}" for i in range(MOST_TRIALS)))
        caption = (
            "Form the second push, −d₂ = −βF(u) − βMᵀe." if self.d2 == "−d₂" else f"Read the push again, at {name}."
        )
        board.play("read", caption, Prop("arrow", p.u_tilde, p.u_tilde - p.d2, ink.D2, self.d2))

    def reject(self, p: Prediction) -> Prop | None:
        """The trials that the line search threw away. Returns the last of their pushes."""
        board, push = self.board, None
        for i, trial in enumerate(p.rejected[:MOST_TRIALS]):
            aim, tried = p.u, f"β = {number(trial.beta)}"
            if not self.approximate:
                aim = p.u + trial.beta / p.beta * self.push(p.u)
                caption = f"Shorten the push, to {tried}." if push else f"Try a push with {tried}."
                origin, push = push, Prop("arrow", p.u, aim, ink.FORCE, "−βF(u)")
                board.play("push", caption, push, origin)
            more = len(p.rejected) - MOST_TRIALS if i == MOST_TRIALS - 1 else 0
            verdict = f"rejected, like the next {more}" if more else "rejected"
            ratio = f"r = {number(trial.ratio)} > ν" if np.isfinite(trial.ratio) else "r is not finite"
            caption = f"With {tried}, {ratio}: {verdict}."
            board.play(f"reject {i}", caption, Prop("track", aim, trial.u_tilde, ink.BAD, tip=str(i + 1)))
        return push

    def direct(self, p: Prediction) -> None:
        """Add the drop and the second push to get −d₁, and draw the half-plane that it bounds."""
        board, drop, read = self.board, self.board.props["drop"], self.board.props["read"]
        here, there = Prop("arrow", p.u, p.u - p.d1, ink.D1, "−d₁"), Prop("arrow", drop.tail, read.head, ink.D1, "−d₁")
        if same(drop.tail, drop.head, p.u):
            self.play("direction", "with no drop, that push is −d₁. Carry it to u.", here, there)
        elif norm(p.d2) > FAR * max(norm(p.e), norm(self.u_next - p.u)):
            self.play("direction", "drop and second push nearly cancel, leaving −d₁.", here, lit=("drop", "read"))
        else:
            self.play("direction", "add drop and second push, head to tail: −d₁.", there, lit=("drop", "read"))
            self.play("direction", "carry −d₁ to u.", here, there)
        push = board.props["push"].label
        formula = f"e − {push[1:]} + {self.d2[1:]}" if self.d2 != "−d₂" else "(I + βMᵀ)e"
        board.write(f"e = u − {self.predictor}   d₁ = {formula}", ink.D1)
        if p.d1.any():
            edge = p.u - p.best_length() * p.d1
            line = f"the line through {self.predictor}" if self.d2 != "−d₂" else "this line"
            caption = f"every solution lies beyond {line}, perpendicular to d₁."
            if self.run.problem.monotone is False:
                caption = "F is not monotone, so this half-plane may miss Ω*."
            elif p.phi <= 0:
                caption = "β is too large: the half-plane of Ω* holds u as well."
            lit = (board.beats[-1].name,)
            self.play("half-plane", caption, Prop("half-plane", edge, edge - p.d1, ink.SOLUTION), lit=lit)

    def correct(self, step: Step) -> None:
        """The correction is recognised by where it ends, so that a reader's own gets its beats too."""
        u, p, generator = self.u, step.prediction, self.method and self.method.generator
        along_d1, along_d2 = u - step.alpha * p.d1, u - step.alpha * p.d2
        by_d1 = same(along_d1, self.u_next, u) or same(self.problem.project(along_d1), self.u_next, u)
        by_d2 = same(self.problem.project(along_d2), self.u_next, u)
        by_d2 &= generator in (extragradient, pc_d2) or not by_d1
        unit, read = step.alpha == 1 and "gamma" not in self.run.settings, self.board.props["read"]
        if not (by_d2 and unit) and not any(name.endswith("direction") for name in self.board.props):
            self.direct(p)
        length = f"α = {number(step.alpha)}"
        if by_d2:
            carried = Prop("arrow", u, u - p.d2, self.pen, self.d2 if unit else "−d₂")
            self.play("carry", f"carry the second push{'' if unit else ', −d₂,'} back to u.", carried, read)
            if not unit:
                scaled = carried._replace(head=along_d2, label="−αd₂")
                self.play("carry", f"scale it by the length that d₁ gave, {length}.", scaled, carried)
            self.land(along_d2)
            self.write(f"u⁺ = P[u − {self.d2[1:] if unit else 'αd₂'}]")
        elif not by_d1:
            self.improvise()
        elif same(along_d1, self.u_next, u) and not self.run.method.endswith("1"):
            times = number(step.alpha / p.best_length()) if p.phi and p.d1.any() else "0"
            caption = (
                "move along −d₁, as far as the line."
                if times == "1"
                else f"move along −d₁, γ = {times} times as far as the line."
            )
            self.move("move by −d₁ itself: the unit step." if unit else caption)
            self.write("u⁺ = u − d₁" if unit else "u⁺ = u − γα*d₁")
        else:
            name = next(name for name in self.board.props if name.endswith("direction"))
            origin = self.board.props[name]
            self.board.strike(name)
            self.play("direction", f"scale −d₁ by {length}.", origin._replace(head=along_d1, label="−αd₁"), origin)
            self.land(along_d1)
            self.write("u⁺ = P[u − αd₁]")

    def descend(self) -> None:
        """Hybrid steepest descent: one descent, or three that are each averaged with an earlier point."""
        length = self.step.beta or 1.0
        if "schedule" not in self.run.settings:
            self.sweep(self.u, "u", length, tip="u⁺")
            self.write("u⁺ = Tu − λc₀F(Tu)")
        else:
            keep = SCHEDULES[self.run.settings["schedule"]](self.k + 1)
            first, second, _ = stages(self.problem, self.u, length, keep)
            points = {"u": self.u, "ū": first, "û": second, "u⁺": self.u_next}
            for source, old, new, weight in zip("uūû", "uuū", ("ū", "û", "u⁺"), keep, strict=True):
                end = self.sweep(points[source], source, length)
                caption = f"average with {old}, which has weight {number(weight, 2)}: this is {new}."
                self.play(new, caption, Prop("track", end, points[new], self.pen, tip=new))
                self.write(f"{new} = {number(weight, 2)}{old} + {number(1 - weight, 2)}S{source}")
                self.board.strike(*(name for name in self.board.props if name not in points))
                self.board.props[new] = self.board.props[new]._replace(tail=points[new])
        self.board.write(f"λc₀ = {number(length)}", ink.FORCE)

    def sweep(self, start: Vector, name: str, length: float, tip: str = "") -> Vector:
        """Project onto each set in turn, the last first, and push. Returns where that ends."""
        omega, point = self.run.problem.omega, start
        assert isinstance(omega, Intersection)
        for i, part in reversed(list(enumerate(omega.sets, 1))):
            point, before = part.project(point), point
            caption = f"{'it' if i < len(omega.sets) else name} lies in {set_name(i)} already"
            if not np.array_equal(point, before):
                caption = f"project {'that' if i < len(omega.sets) else name} onto {set_name(i)}"
            prop = Prop("arrow", before, point, ink.U_TILDE, tip=f"T{name}" if i == 1 else "")
            self.play(f"set {i}", f"{caption}: this is T{name}." if i == 1 else f"{caption}.", prop)
        end = descended(self.problem, start, length)
        push = Prop("arrow", point, end, self.pen, f"−λc₀F(T{name})", tip or f"S{name}")
        self.play("push", "push along −F, a little less at every step.", push)
        return end

    def measure(self, u_star: Vector) -> None:
        """The circle round u* goes from u to u⁺."""
        before, after = norm(self.u - u_star), norm(self.u_next - u_star)
        change = "keeps its size" if abs(after - before) <= 1e-9 * before else "shrinks" if after < before else "grows"
        pen = ink.BAD if change == "grows" else self.pen
        old, new = (Prop("circle", u_star, np.add(u_star, (radius, 0)), pen) for radius in (before, after))
        share = f", to {number(100 * after / before)}% of its radius" if before and change != "keeps its size" else ""
        self.play("circle", f"the circle round u* {change}{share}.", new, old)
        self.board.write(f"{self.name or 'Distance'}: {number(before)} → {number(after)}", pen)


def set_name(i: int) -> str:
    """Ω₁ for 1."""
    return "Ω" + str(i).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
