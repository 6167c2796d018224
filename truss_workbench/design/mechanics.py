"""The rules that every code shares: buckling lengths, elastic critical loads, stress ranges and slenderness."""

from ..model.units import FORCE, LENGTH, MOMENT, NUMBER, SMALL_LENGTH, STIFFNESS, STRESS
from .rules import Rules

FLANGED = ("I", "channel")
OPEN = (*FLANGED, "angle", "tee")
PLATES: dict[str | None, str] = {"I": "wf", "channel": "wf", "tee": "wf", "box": "hb", "angle": "hb"}  # subscripts
BENT = "M_y + M_z > 0"


def axes_of(shape: str | None) -> tuple[str, str]:
    """The two about which it bends and buckles."""
    return ("u", "v") if shape == "angle" else ("y", "z")


def shared(rules: Rules, shape: str | None) -> None:
    rules.gap("its section has an area only. Give it a shape or a catalogue name", "not known(I_y + I_z)", "N_c")
    if shape is None:
        rules.gap(
            "its section has no shape, so local buckling and twisting are unknown. Give it one, or mark it stocky",
            "known(I_y + I_z) and not stocky",
            "N_c",
        )
        rules.gap("it bends or twists, and its section has no shape. Give it one", "M_y + M_z + T + ΔM_y + ΔM_z > 0")
    rules.gap("its net section needs the material's fu", "(holed or U < 1) and not known(f_u)", "N_t")
    rules.gap(
        "it yields by its material's law, and a design that relies on that is not covered",
        "inelastic and max(N_t, N_c) > 0.98 * A * f_y",
    )
    rules.check("Joints", "max(N_t, N_c) / N_joint", "its stated joint_capacity", "known(N_joint)")
    _lengths(rules, shape)
    _critical_loads(rules, shape)
    if shape == "angle":
        rules.gap("it is bolted by one leg, so its section needs A_net", "n_bolts > 0 and not holed", "N_t")
        rules.gap("it is held by a single bolt, which the rules for angles do not cover", "n_bolts == 1")
        rules.gap("it is held by one leg, so its net section needs fu", "known(n_bolts) and not known(f_u)", "N_t")
        for of in ("", "Δ"):
            rules.let(f"{of}M_u = {of}M_y * cos_u + {of}M_z * sin_u", MOMENT, "about the strong principal axis")
            rules.let(f"{of}M_v = {of}M_y * sin_u + {of}M_z * cos_u", MOMENT, "about the weak principal axis")
    y, z = axes_of(shape)
    bent = f"ΔN / A_net + ΔM_{y} / W_el_{y} + ΔM_{z} / W_el_{z} if ΔM_y + ΔM_z > 0 else " if shape else ""
    rules.let(f"Δσ = {bent}ΔN / A_net", STRESS, "stress range")


def _lengths(rules: Rules, shape: str | None) -> None:
    rules.let(
        "C = E_U / (h_U**3 / (3 * I_post) + h_U**2 * b_U / (2 * I_beam)) if known(I_beam) else C_stated",
        STIFFNESS,
        "EN 1993-2 D.2.4: the softer U-frame at its ends",
    )
    for a in "yz":
        inertia = "I_v" if shape == "angle" else f"I_{a}"
        rules.let(f"N_panel_{a} = π**2 * E * {inertia} / L_{a}**2", FORCE, "Euler's load between U-frames")
        rules.let(f"N_bed_{a} = 2 * sqrt(E * {inertia} * C / L_{a})", FORCE, "EN 1993-2 D.2.4: chord on U-frames")
        rules.let(
            f"N_U_{a} = N_bed_{a} if N_bed_{a} <= N_panel_{a} / 2"
            f" else min(N_panel_{a}, 0.176 * N_panel_{a} + 0.646 * N_bed_{a})",
            FORCE,
            "critical load on U-frames",
        )
        rules.let(f"L_cr_{a} = π * sqrt(E * {inertia} / N_U_{a}) if framed_{a} else L_{a}", LENGTH, "buckling length")
    for a in "uv":
        rules.let(f"L_cr_{a} = max(L_cr_y, L_cr_z)", LENGTH, "an angle takes the longer length")
    rules.let("L_b = L_LT if known(L_LT) else L_cr_z if framed_z else L_side", LENGTH, "between side restraints")


def _critical_loads(rules: Rules, shape: str | None) -> None:
    """N_cr_TF is the lowest load at which an open section twists, and M_cr the moment at which a beam tips."""
    y, z = axes_of(shape)
    for a in (y, z):
        rules.let(f"N_cr_{a} = π**2 * E * I_{a} / L_cr_{a}**2", FORCE, "Euler's load")
    offsets = {"channel": " + y_0**2", "tee": " + z_0**2", "angle": " + u_0**2 + v_0**2"}.get(shape or "", "")
    rules.let(f"r_0 = sqrt((I_y + I_z) / A{offsets})", SMALL_LENGTH, "polar radius about the shear centre")
    rules.let(f"N_side = π**2 * E * I_{z} / L_b**2", FORCE)
    if shape == "I":
        rules.let("N_cr_TF = (G * J + π**2 * E * C_w / L_cr_z**2) / r_0**2", FORCE, "torsional buckling")
    stiffness = "(G * J + π**2 * E * C_w / max(L_cr_y, L_cr_z)**2)" if shape == "channel" else "G * J"
    rules.let(f"N_cr_T = {stiffness} / r_0**2", FORCE, "torsional buckling")
    if symmetry := {"channel": "y", "tee": "z"}.get(shape or ""):
        both, product = f"N_cr_{symmetry} + N_cr_T", f"N_cr_{symmetry} * N_cr_T"
        rules.let(f"H = 1 - {symmetry}_0**2 / r_0**2")
        rules.let(
            f"N_cr_TF = 2 * {product} / ({both} + sqrt(({both})**2 - 4 * H * {product}))",
            FORCE,
            "flexural-torsional buckling",
        )
    if shape == "angle":
        rules.let(
            "N_cr_TF = root(N_cr_u, N_cr_v, N_cr_T, (u_0 / r_0)**2, (v_0 / r_0)**2)",
            FORCE,
            "the lowest N with r0²(N − Nu)(N − Nv)(N − NT) = N²(u0²(N − Nv) + v0²(N − Nu))",
        )
    if shape in ("angle", "tee"):
        rules.let("β_y = 0.91 * h", SMALL_LENGTH, "a tee's monosymmetry, as in AISC 360 F9.2")
        arm = f"sqrt(β_{y}**2 / 4 + G * J / N_side) - β_{y} / 2"
        rules.let(f"M_cr_{y} = {'C_1 * ' * (shape == 'angle')}N_side * ({arm})", MOMENT, "the worse way up")
    else:
        rules.let("M_cr_y = C_1 * N_side * sqrt(C_w / I_z + G * J / N_side)", MOMENT, "load at the shear centre")
        rules.let("M_cr_z = C_1 * π * sqrt(E * I_y * G * J) / L_cr_y", MOMENT, "load at the shear centre")


def slenderness_limits(rules: Rules, shape: str | None, of_struts: str, of_ties: str) -> None:
    """A limit of zero is none. A member in tension is judged on its own length, and a rod or a cable not at all."""
    y, z = axes_of(shape)
    for a in (y, z):
        rules.let(f"i_{a} = sqrt(I_{a} / A)", SMALL_LENGTH, "radius of gyration")
    each = f"max(L_cr_{y} / i_{y}, L_cr_{z} / i_{z})"
    rules.let(f"s = L / min(i_{y}, i_{z}) if from_mode or not compressed else {each}", NUMBER, "slenderness")
    rules.let("s_c_max = s_c_bracing if bracing else s_c_main")
    rules.let("s_t_max = s_t_bracing if bracing else s_t_reversing if compressed else s_t_main")
    rules.check("Slenderness", "s / s_c_max", of_struts, "N_c > 0 and s_c_max > 0", "slenderness")
    if shape not in ("rod", "rectangle"):
        rules.check("Slenderness", "s / s_t_max", of_ties, "N_c == 0 and s_t_max > 0 and not cable", "slenderness")
