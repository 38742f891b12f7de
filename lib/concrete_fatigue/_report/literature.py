"""The constants of the Wöhler line and the McCall model, under the symbols of their formulas."""

from .._analysis.levels import Literature, NoFit
from ..literature import McCallModel, WohlerLine


def named_models(literature: Literature) -> dict[str, WohlerLine | McCallModel | NoFit]:
    return {
        "Wöhler line, S = a + b log N": literature.wohler,
        "McCall model, log survival = −a S^b (log N)^c": literature.mccall,
    }


def constants(model: WohlerLine | McCallModel) -> dict[str, float]:
    if isinstance(model, WohlerLine):
        return {"a": model.intercept, "b": model.slope}
    return {"a": model.a, "b": model.b, "c": model.c}


def literature_sentences(literature: Literature) -> list[str]:
    def sentence(name: str, model: WohlerLine | McCallModel | NoFit) -> str:
        if isinstance(model, NoFit):
            return f"{name}: no fit; {model.reason}."
        values = ", ".join(f"{symbol} = {value:.5g}" for symbol, value in constants(model).items())
        return f"{name}: {values.replace('= -', '= −')}. Run-outs: {model.runout_treatment}."

    return [sentence(name, model) for name, model in named_models(literature).items()]
