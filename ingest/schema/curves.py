"""The tables of computed facts about curves."""

from ingest.schema.declaration import CURVE_ID, Table, exact, integer, real, since, text

# One index covers every column that a search tests or sorts by, since the rows are wide.
_SEARCHED = [
    *("rank_lower", "conductor_digits", "conductor_norm", "id", "torsion", "field_d", "family_id"),
    *("collection", "rank_upper", "rank_conditional", "rank_status", "proof_basis"),
    *("parameter_height", "regulator", "root_number", "analytic_sha"),
    *("proved_rank", "confirmed_by", "isogeny_class"),
]

CURVES = Table(
    name="curves",
    description="One row per curve, up to isomorphism over its field and Galois conjugation. "
    "Every number here was computed; what publications state is in claims. "
    "A field element is written a+b*w, with w^2 = field_d.",
    key=["id"],
    indexes=[
        ["j_invariant"],
        ["field_d"],
        ["torsion_order", "rank_lower"],
        ["torsion", "rank_lower"],
        ["rank"],
        ["collection"],
        ["finder"],
        ["family_id", "parameter_height"],
        ["parameter_height"],
        ["conductor_digits", "conductor_norm"],
        ["isogeny_class"],
        _SEARCHED,
    ],
    facets=["torsion", "family_id", "rank", "rank_status", "proof_basis", "collection"],
    columns=[
        text("id", "Permanent name: the torsion and the canonical parameter, with m for minus."),
        text(
            "collection",
            "Why the curve is here: paper, record (a published record beyond the paper), "
            "table (listed in a published table, and no record), census, hunt (picked by a "
            "heuristic sieve) or user.",
        ),
        text("torsion", "The torsion group over the field, such as Z/10."),
        integer("torsion_order", "The order of the torsion group."),
        integer("field_d", "The field is Q(w) with w^2 = field_d, squarefree; 1 for Q."),
        integer("rank", "The rank, if it is proved: NULL unless the two bounds meet.", null=True),
        integer("rank_lower", "Proved lower bound: the number of certified independent points."),
        integer(
            "rank_upper",
            "Proved upper bound, with no assumption. NULL if no method finished.",
            null=True,
        ),
        integer(
            "rank_conditional",
            "The rank under rank_assumption, where it is not proved but follows from one.",
            null=True,
        ),
        text("rank_assumption", "The conjectures that rank_conditional needs.", null=True),
        text(
            "rank_status",
            "proved, with all generators listed; analytic, which is proved by an L-value with a "
            "generator missing; conditional; or open.",
        ),
        text("rank_note", "rank_missing, followed by rank_attempts.", null=True),
        integer("root_number", "The global root number over the field, +1 or -1.", null=True),
        real(
            "regulator",
            "Determinant of the height pairing of the listed generators, with absolute heights, "
            "to 12 significant digits; 1 if there are none.",
            null=True,
        ),
        text(
            "regulator_of",
            "basis if the generators are proved to generate the whole group modulo torsion, "
            "otherwise subgroup.",
        ),
        integer(
            "saturated_to",
            "The generators are saturated at every prime up to this. Rechecked by verify --deep.",
            null=True,
        ),
        integer(
            "index_bound",
            "A proved bound on the index of the generators in their saturation, if below 2^53. "
            "Rechecked by verify --deep.",
            null=True,
        ),
        exact("ainvs", "The model [a1, a2, a3, a4, a6], as a JSON list of five strings."),
        text(
            "model_kind",
            "minimal: a reduced global minimal model. none-exists: the field has none for this "
            "curve. too-large: one exists, but the field's unit makes it too long to be of use. "
            "unknown: see missing. In the last three cases ainvs is a reduced integral model.",
        ),
        exact("discriminant", "The discriminant of the model in ainvs."),
        exact("j_invariant", "The j-invariant."),
        exact(
            "conductor",
            "The conductor: an integer over Q, otherwise an ideal given by generators.",
            null=True,
        ),
        exact("conductor_norm", "The norm of the conductor.", null=True),
        real(
            "log_conductor_norm",
            "Logarithm to base 10 of conductor_norm, to 6 decimals, for sorting and filtering.",
            null=True,
        ),
        integer(
            "isogeny_class_size",
            "The number of curves in the isogeny class over the field.",
            null=True,
        ),
        text("finder", "Who found the curve, as its source says.", null=True),
        text("source_id", "The source that brought the curve here.", null=True, to="sources"),
        text("missing", "Why an invariant of this curve is NULL.", null=True),
        *since(
            2,
            text(
                "proof_basis",
                "published if a bound that proves the rank uses only published formulas, otherwise "
                "derived. NULL unless there is a proved_rank.",
                null=True,
            ),
            text("family_id", "The family of the canonical parameter.", null=True, to="families"),
            exact(
                "parameter",
                "The canonical parameter, which is rational. The ID spells it, except in the "
                "family z14-s: there this is s, and the ID spells an irrational u.",
                null=True,
            ),
            text("cremona_label", "The label in Cremona's tables.", null=True),
            text(
                "lmfdb_label",
                "The label in the LMFDB. That of the Galois conjugate is in outside_curves.",
                null=True,
            ),
            exact("tamagawa_product", "The product of the Tamagawa numbers.", null=True),
            real(
                "szpiro_ratio",
                "The logarithm of the norm of the minimal discriminant, divided by that of the "
                "conductor, to 12 significant digits. NULL for conductor 1.",
                null=True,
            ),
            real(
                "faltings_height",
                "Over Q, -1/2 times the logarithm of the area of the period lattice of a minimal "
                "model: -0.308010 for 11a1. Over Q(w), the Faltings height over that field, "
                "divided by the degree 2. To 12 significant digits.",
                null=True,
            ),
            real(
                "real_period",
                "Over Q, the period of the BSD formula: the least positive real period of a "
                "minimal model, times the number of real components. To 12 significant digits.",
                null=True,
            ),
            integer(
                "analytic_sha",
                "The order of the Tate-Shafarevich group that the BSD formula predicts from "
                "l_value. Numerical, not proved. NULL unless the generators are a basis.",
                null=True,
            ),
            real(
                "l_value",
                "L(E, 1) for root number +1 and L'(E, 1) for -1, to 10 significant digits, for "
                "curves over Q of rank at most 1 and conductor below 10^13. See l_values. It is "
                "read from a witness, and recomputed by verify --deep.",
                null=True,
            ),
            real(
                "global_period",
                "Over Q(w), the period of the BSD formula: the product of the periods at the "
                "infinite places, scaled to the minimal discriminant. A complex place gives twice "
                "the area of its lattice. To 12 significant digits.",
                null=True,
            ),
            exact(
                "traces",
                "The coefficients a_p of the L-function for the 25 primes p below 100, as a JSON "
                "list. Over Q these are the traces of Frobenius. Over Q(w) each is the sum of the "
                "traces at the prime ideals of norm p.",
                null=True,
            ),
            real(
                "expected_height",
                "Heuristic: the height that the BSD formula suggests for a generator that is "
                "still missing.",
                null=True,
            ),
            integer(
                "parameter_height",
                "The larger of |numerator| and denominator of parameter, if below 2^53.",
                null=True,
            ),
            integer(
                "conductor_digits",
                "The number of digits of conductor_norm. The pair (conductor_digits, "
                "conductor_norm) compares and sorts exactly.",
                null=True,
            ),
            text(
                "proof_method_id",
                "The method of the simplest bound that gives rank_upper, a published one if any.",
                null=True,
                to="methods",
            ),
            text("rank_missing", "What a proof of the rank still needs.", null=True),
            text("rank_attempts", "What was tried for a rank that is not proved.", null=True),
        ),
        *since(
            3,
            integer(
                "proved_rank",
                "The rank by any proof with no assumption. It is rank where that is set, and also "
                "holds a rank that an L-value proves while a generator is missing.",
                null=True,
            ),
            text(
                "confirmed_by",
                "What gave rank_upper with none of the catalogue's descent code: ellrank, script "
                "or l-value. NULL if nothing has.",
                null=True,
            ),
            text(
                "isogeny_class",
                "A permanent ID that the curves of one isogeny class share: the ID of its simplest "
                "curve of the families, which need not be stored. NULL if the class of a user's "
                "curve was not found in time.",
                null=True,
            ),
            text("user_note", "The note on the curve in a file given to --add.", null=True),
        ),
    ],
)

PARAMETERS = Table(
    name="parameters",
    description="Parameters that give each curve: its canonical one, and those that a source or "
    "a search used.",
    key=["curve_id", "family_id", "value"],
    indexes=[["value"], ["family_id", "calkin_wilf_index"]],
    facets=["family_id"],
    columns=[
        CURVE_ID,
        text("family_id", "The family.", to="families"),
        exact("value", "The parameter."),
        integer("canonical", "1 for the parameter that the curve's ID is made from."),
        exact(
            "z",
            "For Z/14 and Z/16, the square root that was taken. In the family z14-s it is that of "
            "s^4 + 22s^2 - 7.",
            null=True,
        ),
        integer(
            "z_sign",
            "+1 if the first non-zero coefficient of z is positive, otherwise -1.",
            null=True,
        ),
        integer("conjugate", "1 if the parameter gives the Galois conjugate of curves.ainvs."),
        integer(
            "height",
            "For a rational parameter, the larger of |numerator| and denominator, if below 2^53.",
            null=True,
        ),
        integer(
            "calkin_wilf_index",
            "For a positive parameter of z10 or z12, its place in the Calkin-Wilf sequence, "
            "if below 2^53.",
            null=True,
        ),
        text("source_id", "The source that names this parameter.", null=True, to="sources"),
        text("note", "How the other sign of z relates to this one.", null=True),
    ],
)

POINTS = Table(
    name="points",
    description="The generators and every affine torsion point, on the model in curves.ainvs. "
    "Each build checks them.",
    key=["curve_id", "kind", "position"],
    facets=["kind"],
    columns=[
        CURVE_ID,
        text("kind", "generator (independent, of infinite order) or torsion."),
        integer(
            "position",
            "Counts from 1. In a cyclic torsion group, the point at position k is k times the "
            "first.",
        ),
        exact("x", "The x-coordinate."),
        exact("y", "The y-coordinate."),
        real(
            "height",
            "The absolute canonical height, to 12 significant digits: the same over Q and over "
            "Q(w), and 0.0511114 for (0, 0) on 37a1. 0 for torsion.",
        ),
        integer("point_order", "The order of a torsion point.", null=True),
        text("found_by", "Who found the generator.", null=True),
        text("source_id", "Where the generator was published.", null=True, to="sources"),
    ],
)

CERTIFICATES = Table(
    name="certificates",
    description="Exact proofs, by reduction modulo primes, that the generators of a curve are "
    "independent. Each build makes them anew, and verify rechecks them.",
    key=["curve_id"],
    columns=[CURVE_ID, exact("certificate", "The primes and the matrix of images, as JSON.")],
)

MODELS = Table(
    name="models",
    description="Other models of the curves: the family's own, and each that a source prints, "
    "with its printed points. Curves known only from a search have none.",
    key=["curve_id", "position"],
    columns=[
        CURVE_ID,
        integer("position", "Counts from 1."),
        text("name", "What the model is."),
        text("source_id", "The source that prints it.", null=True, to="sources"),
        text("locator", "Where in the source.", null=True),
        exact("ainvs", "Its a-invariants, as a JSON list of five strings."),
        exact("points", "The points printed with it, as a JSON list of pairs of strings."),
        integer("conjugate", "1 if it is a model of the Galois conjugate of curves.ainvs."),
        exact(
            "change",
            "[u, r, s, t] as JSON, with x = u^2 x' + r and y = u^3 y' + s u^2 x' + t, where "
            "(x, y) lies on curves.ainvs (conjugated first if conjugate is 1) and (x', y') on "
            "this model.",
        ),
    ],
)

LOCAL_DATA = Table(
    name="local_data",
    description="The primes of bad reduction, from Tate's algorithm.",
    key=["curve_id", "position"],
    indexes=[["prime", "curve_id"]],
    facets=["reduction"],
    columns=[
        CURVE_ID,
        integer("position", "Counts from 1, by increasing rational prime."),
        exact("prime", "The rational prime under the prime ideal."),
        exact("ideal", "Over a quadratic field, generators of the prime ideal.", null=True),
        integer("residue_degree", "The norm of the prime ideal is prime^residue_degree."),
        integer("prime_digits", "The number of digits of prime, for sorting and filtering."),
        text("kodaira", "The Kodaira symbol."),
        integer("tamagawa", "The Tamagawa number."),
        text("reduction", "split, nonsplit (both multiplicative) or additive."),
        integer("conductor_exponent", "The valuation of the conductor."),
        integer("discriminant_valuation", "The valuation of the minimal discriminant."),
    ],
)

ISOGENIES = Table(
    name="isogenies",
    description="The other curves of each isogeny class over the field. They share the curve's "
    "rank, conductor and root number.",
    key=["curve_id", "position"],
    indexes=[["j_key"]],
    columns=[
        CURVE_ID,
        integer("position", "Counts from 1, by increasing degree."),
        integer("degree", "The degree of the cyclic isogeny from the curve."),
        exact("ainvs", "A model of the isogenous curve, reduced and minimal over Q."),
        text(
            "isogenous_curve_id",
            "The isogenous curve, if it is in the catalogue.",
            null=True,
            to="curves",
        ),
        *since(
            2,
            integer(
                "j_key",
                "The rational part of the j-invariant modulo the prime 2^53 - 111, or 0 if that "
                "divides its denominator. It finds the rows that can be a given curve.",
                null=True,
            ),
            exact(
                "edges",
                "The isogenies of prime degree to the curves of lower position, as a JSON list of "
                "[position, degree]. Position 0 is the curve itself.",
                null=True,
            ),
        ),
    ],
)

_LISTED = [
    *("id", "torsion", "family_id", "parameter", "field_d", "rank", "rank_lower", "rank_upper"),
    *("rank_conditional", "rank_status", "proof_basis", "conductor_norm", "log_conductor_norm"),
    *("parameter_height", "root_number", "regulator", "analytic_sha", "szpiro_ratio"),
    *("faltings_height", "lmfdb_label", "collection"),
]

# Datasette pages a view by offset, so sorting it loses no rows.
CURVE_LIST = Table(
    name="curve_list",
    since=2,
    description="The short columns of curves, for browsing and sorting.",
    sql=f"select {', '.join(_LISTED)} from curves",
    facets=CURVES.facets,
    columns=[CURVES.columns[CURVES.column_names.index(name)] for name in _LISTED],
)
