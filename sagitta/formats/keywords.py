"""The words of a linear program in six languages, for typed text and for tables.

Phrases are separated by commas. Case and accents do not count, [brackets] hold what may be left
out, and a slash separates forms of one word.
"""

import re
import unicodedata
from functools import cache

NUMERALS = {"one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8}
NUMERALS |= {"nine": 9, "ten": 10, "eleven": 11, "twelve": 12, "dozen": 12, "fifteen": 15}
NUMERALS |= {"twenty": 20, "thirty": 30, "forty": 40, "fifty": 50, "sixty": 60, "hundred": 100}
# English; Spanish; Portuguese; French; German; Italian.
_WORDS = {
    "max": """max, maximize, maximise, maximum, maximization, maximisation, maximizing, maximising,
        maximizes, maximises, maximized, maximised;
        máx, maximizar, maximisar, maximice, máximo, maximización; maximização;
        maximiser, maximisez, maximisons; maximiere, maximieren [Sie], Maximierung;
        massimizza, massimizzare, massimizzazione, massimo""",
    "min": """min, minimize, minimise, minimum, minimization, minimisation, minimizing, minimising,
        minimizes, minimises, minimized, minimised;
        mín, minimizar, minimisar, minimice, mínimo, minimización; minimização;
        minimiser, minimisez, minimisons; minimiere, minimieren [Sie], Minimierung;
        minimizza, minimizzare, minimizzazione""",
    # These may be followed by an article, “following” and “constraints”.
    "subject to": """subject/subjected/subj./subj to, such/so that;
        sujeto/sujeta/sujetos/sujetas/subjeto a, tal/tales que;
        sujeito/sujeita/sujeitos/sujeitas a/às, tais que; tel/telle/tels/telles que, sujet à;
        so dass/daß, sodass; soggetto/soggetta/soggetti a/ai, tale/tali che""",
    # These mean the same only before “constraints”.
    "under": "under; bajo, con; sob, com; sous, avec; unter, mit; sotto",
    "article": "the; las; as; la, les; der, den, die; i",
    "following": "following; siguientes; seguintes; suivantes; folgenden; seguenti",
    "constraints": """constraints, constraint, conditions, restrictions; restricciones;
        restrições, condições; contraintes, contrainte;
        Nebenbedingungen, Nebenbedingung, Restriktionen, Bedingungen; vincoli""",
    "s.t.": """s.to, s.t, s.t.c, s/t; s.a; ; s.c, s.à, s.l.c, s/c, t.q; u.d.N, u.d.NB, u.d.B, s.d;
        s.v, t.c""",
    "where": "where, with; donde; onde, com; avec; wobei, mit; dove",
    # Alone on a line, these only divide the text.
    "heading": """bounds, non-negativity, sign restrictions/constraints, objective function,
        decision variables, non-negativity constraints/constraint/conditions/restrictions;
        sa, [restricciones de] no negatividad, función objetivo, variables de decisión;
        [restrições de] não negatividade, função objetivo, variáveis de decisão;
        [contraintes de] non négativité, [contraintes de] positivité, fonction objectif,
        variables de décision; Nichtnegativität, Nichtnegativitätsbedingung, NB, NNB,
        Nichtnegativitätsbedingungen, Zielfunktion, Entscheidungsvariablen;
        [vincoli di] non negatività, funzione obiettivo, variabili decisionali""",
    # What follows these is no longer the problem.
    "answer": """[optimal] solution, the [optimal] solution, [final] answer, standard form;
        solución [óptima], respuesta, forma estándar; solução [ótima], resposta, forma padrão;
        solution optimale, réponse, forme standard; [optimale] Lösung, Antwort, Standardform;
        soluzione [ottima], risposta, forma standard""",
    # Nor is what follows these, once the signs have been given.
    "result": """ans, result/results, optimal [point/values], [at the] optimum, check, example,
        sensitivity analysis; óptimo, resultado/resultados, resolución; ótimo, resolução;
        résultat, résolution; Ergebnis, Probe; ottimo, risultato""",
    # These join only where a name could not stand: see typed/statements.py.
    "and": "; y, e; e; et; und; e, ed",
    "is": "is, are, be, must; es, son; é, são; est, sont; ist, sind; è, sono",
    "free": """free, unrestricted, unconstrained, unbounded, urs, u.r.s., u.r.s, arbitrary,
        real, reals; libre, libres, irrestricto/irrestricta/irrestrictos/irrestrictas, reales,
        no restringido/restringida/restringidos/restringidas, sin restricción/restricciones,
        s.r.s., s.r.s; livre, livres, irrestrito/irrestrita/irrestritos/irrestritas;
        [de signe] quelconque/quelconques, sans restriction, réel/réels/réelle/réelles;
        frei, beliebig, unbeschränkt, reell; libera, libero, liberi, non vincolata/vincolate""",
    "in sign": "in sign, variable, variables; de/en signo; de/em sinal; de/en signe; ; in/di segno",
    "nonnegative": """non-negative; no/non-negativo/negativa/negativos/negativas;
        não-negativo/negativa/negativos/negativas;
        non-négatif/négatifs/négative/négatives, positifs/positives ou nuls/nulles; nicht-negativ;
        non-negativi""",
    "nonpositive": """non-positive; no/non-positivo/positiva/positivos/positivas;
        não-positivo/positiva/positivos/positivas; non-positif/positifs/positives; nicht-positiv;
        non-positivi""",
    "integer": """integer, integers, integral, int, gin, whole number/numbers;
        entero/entera/enteros/enteras; inteiro/inteira/inteiros/inteiras;
        entier/entiers/entière/entières; ganzzahlig; intero/intera/interi/intere""",
    "binary": """binary, binaries, bin; binario/binaria/binarios/binarias; ;
        binaire/binaires; binär; binarie""",
    "continuous": "continuous; continua/continuas; contínua/contínuas; continues; stetig",
    "others": """[all/the] other/remaining variables, all others, the others/rest;
        las demás [variables]; as demais [variáveis]; les autres [variables]; alle anderen;
        le altre""",
    "all": """all [the/decision] variables/vars, all; todas [las variables];
        todas as variáveis; toutes les variables; alle Variablen; tutte le variabili""",
    "for": """for [all/each/every/any], forall; para [todo/toda/cada]; ; pour [tout];
        für [alle]; per ogni""",
    "objective": """obj, objective, profit/profits, cost/costs, margin, contribution, revenue, z;
        objetivo, coste/costes/costo/costos, beneficio/beneficios, ganancia/ganancias, utilidad,
        f-o; lucro, custo/custos; objectif, bénéfice, coût/coûts, marge;
        Ziel, Zielfunktion, Gewinn, Kosten, Deckungsbeitrag; obiettivo, profitto, costi""",
    # The rest are for sentences that stand among the formulas: see typed/prose.py.
    "numeral": ", ".join(NUMERALS),
    "must": """must, cannot, can't, can not, may not, should, shall, has/have/need/needs to,
        is/are required, is/are not allowed, never; debe, deben, no puede/pueden;
        deve, devem, não pode/podem; doit, doivent, ne peut/peuvent; muss, müssen, darf, dürfen;
        devono, non può/possono""",
    "comparison": """at least/most, than, exceed/exceeds/exceeding, up to, exactly, equal/equals,
        between, the same, twice, half, as many/much, below, above, maximum/minimum of,
        limited/restricted to; al/lo menos, como/lo máximo/mínimo/sumo, más/menos de/que, exceder,
        superar, hasta, igual; pelo menos, no máximo/mínimo, mais/menos de/que, ultrapassar, até;
        au moins/plus, plus/moins de/que, dépasser; mindestens, höchstens, mehr/weniger als, genau;
        almeno, al più/massimo, più/meno di, superare""",
    "floor": """at least, no/not less/fewer than, minimum of, or more; al/lo menos, como mínimo;
        pelo menos, no mínimo; au moins; mindestens; almeno""",
    "resource": """available, availability, capacity, budget, limit, limited, only, demand, supply,
        in stock, maximum, minimum; disponible/disponibles, dispone, capacidad, demanda;
        disponível/disponíveis, capacidade; capacité; verfügbar, Kapazität;
        disponibile/disponibili""",
    "ratio": """twice, double, triple, half, third, quarter, times, ratio, proportion, as many/much,
        than, the same, equal/equals; doble, mitad, veces; dobro, metade, vezes; moitié, fois;
        doppelt, Hälfte, mal; doppio, metà, volte""",
    "twice": "twice; doble; dobro; ; doppelt; doppio",
    "arithmetic": """times, plus, minus, less, more, over, percent, per cent, the total, twice,
        half, thirds, quarters, of, thousand, thousands, million, millions, dozen, squared, or, if,
        unless, except, each; veces, más, menos, mil, millones; vezes, mais; fois, moins;
        mal, Tausend; volte, più""",
    "condition": """if, unless, either, suppose, example, instance, instead, e.g, would, could,
        might, otherwise, whether; si, ejemplo; se, exemplo; exemple; wenn, falls, Beispiel;
        esempio""",
    "aside": """model, formulation, problem, program, programming, LP, LPP, constraints, constraint,
        solution, solve/solved/solving/solver, method, simplex, optimal, note, let me know,
        feasible; modelo, problema, restricciones, restricción; restrições; modèle, problème,
        contraintes; Modell, Nebenbedingungen; modello, vincoli""",
    "working": """solve, solving, to solve, corner points, vertices, intersection, evaluate,
        evaluating, graphical method/solution, simplex method, slack variables, optimal solution,
        feasible region, standard form, intercept/intercepts, boundary lines;
        forma estándar, resolver, vértices; résoudre, sommets; lösen, Eckpunkte; risolvere""",
    "let": "let; sea, sean; seja, sejam; soit, soient; sei, seien; sia, siano",
    "describes": """let, be, represent/represents, denote/denotes, stand/stands for, is/are the,
        number/amount/quantity of; sea, sean, representa, cantidad; seja, sejam, quantidade;
        soit, soient, nombre; sei, seien, Anzahl; sia, siano, numero""",
    "signs": """non-negativity, negative, negativity, sign restrictions/constraints; negatividad;
        negatividade; négativité, positivité; NNB, Nichtnegativität, Nichtnegativitätsbedingung,
        Nichtnegativitätsbedingungen; negatività""",
    "not negative": "cannot/can't be negative, must/may/can not be negative",
    "may be negative": "may/can [also] be/go/become negative",
    "positive": "positive; positivas; ; positifs, positives; positiv",
    "integrality": """integrality, ILP, MILP, MIP; integralidad; integralidade; intégrité, PLNE;
        Ganzzahligkeit; interezza""",
    "negation": """not, except, but, relax/relaxed/relaxation, ignore/ignoring; excepto, salvo;
        exceto; sauf; außer; tranne""",
    "at": "at, check, test, point, corner, vertex; en, punto; no ponto; au point; im Punkt",
    "whole": "whole, integrality, fractional, indivisible",
    "so": """so, thus, hence, therefore, gives, giving, need, require; así, luego; donc; also;
        quindi""",
    "filler": """the, both, and, all, of, them, these, they, must, should, have, has, need, to,
        also, variable/variables, decision, value/values, quantities, number/numbers,
        take, assume, assumed, usual, with, for, apply, applies, hold, holds, constraints,
        conditions, restrictions, so, thus, hence, therefore, then, finally, can, any, where; las,
        ambas, deben, ser; as, devem, variáveis; les, doivent, être; die, beide, Variablen, müssen,
        sein; le, variabili, devono, essere""",
}
# The one-word keywords of version 1. A text of that version may use any other as a name.
FIRST_WORDS = re.compile(
    r"""m[aáií][xn](?:imi[sz]e|imi[sz]ar|imice|imiser|imum|imo)?|st|where|with|donde|con|sa|and|in
    |constraints?|restrictions|restricciones|bounds|free|unrestricted|unconstrained|unbounded|urs
    |libres?|irrestrict[oa]s?|arbitrary|real(?:s|es)?|non?(?:negativ|positiv)(?:e|[oa]s?)|integers?
    |integral|int|gin|enter[oa]s?|binary|binaries|bin|binari[oa]s?|all|todas|for|forall|para
    |inf(?:inity)?|end|fin""",
    re.IGNORECASE | re.VERBOSE,
)
_ACCENTED = "áàâãäçéèêíìîñóòôõöúùûü"


def unaccented(text: str) -> str:
    """Removes the accents from a text."""
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))


@cache
def pattern(*meanings: str) -> str:
    """Gives the regular expression for the words with these meanings. It marks no word's end."""
    phrases = {" ".join(p.split()) for m in meanings for p in re.split("[,;]", _WORDS[m])} - {""}
    return f"(?:{'|'.join(map(_phrase, sorted(phrases, key=lambda p: (-len(p), p))))})"


@cache
def _whole(*meanings: str) -> re.Pattern[str]:
    """Compiles the pattern for these meanings."""
    return re.compile(pattern(*meanings), re.IGNORECASE)


def means(word: str, *meanings: str) -> bool:
    """Tells whether a word has one of these meanings."""
    return _whole(*meanings).fullmatch(word) is not None


@cache
def _anywhere(*meanings: str) -> re.Pattern[str]:
    """Compiles the pattern that finds these meanings as whole words."""
    return re.compile(rf"(?<!\w){pattern(*meanings)}(?!\w)", re.IGNORECASE)


def mentions(text: str, *meanings: str) -> bool:
    """Tells whether a text holds a word with one of these meanings."""
    return _anywhere(*meanings).search(text.replace("’", "'")) is not None


def _phrase(phrase: str) -> str:
    """Turns a phrase of the word list into a regular expression."""

    def piece(match: re.Match[str]) -> str:
        if match[0] in (" ", "-"):
            return r"\ ++" if match[0] == " " else r"[-\ ‐]?"
        if match["optional"]:
            return f"(?:{_phrase(match['optional'].replace('[', '').replace(']', ''))})?"
        forms = [match[0]] if len(match[0]) <= 3 else match[0].split("/")  # s/t is one form
        return f"(?:{'|'.join(map(_word, sorted(forms, key=len, reverse=True)))})"

    return re.sub(r"(?P<optional>^\[[^\]]+\] | \[[^\]]+\])|[ -]|[^ -]+", piece, phrase)


def _word(word: str) -> str:
    """Turns a word into a regular expression that allows it without accents."""
    word = re.sub(f"[{_ACCENTED}]", lambda m: f"[{m[0]}{unaccented(m[0])}]", word)
    return re.sub(r"\.(?=.)", r"\\.\\ ?", word.removesuffix(".")) + (
        r"\." if word.endswith(".") else ""
    )
