"""What letters, words and signs in formulas are."""


def words(listing: str) -> frozenset[str]:
    return frozenset(listing.split())


def _commands(listing: str) -> dict[str, str]:
    return {entry[0]: "\\" + entry[1:] for entry in listing.split()}


GREEK = _commands("""αalpha βbeta γgamma δdelta ϵepsilon εvarepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa ϰvarkappa
    λlambda μmu νnu ξxi πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon ϕphi φvarphi χchi ψpsi ωomega ΓGamma
    ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega""")
SPELLINGS = (
    GREEK
    | _commands(r"""ℓell ℏhbar ℵaleph ∞infty ∂partial ∇nabla ±pm ∓mp ×times ⋅cdot ∘circ ∙bullet ⊙odot ⊕oplus ⊗otimes
    ⊥perp ⊤top ∥parallel †dagger ‡ddagger ⋆star →to ←leftarrow ↑uparrow ↓downarrow ≤le ≥ge ≠ne ∈in ∼sim …ldots ⋯cdots
    ⟨langle ⟩rangle ∖setminus ′prime %% {{ }} ## && __ $$""")
    | {"−": "-", "∗": "*", "∣": "|", "\\": r"\backslash", "^": r"\wedge", "~": r"\sim"}
)
LOOKALIKES = dict(zip("\u00b5\u2126\u2206ΑΒΕΖΗΙΚΜΝΟΡΤΧοıȷℎ*·°", "μΩΔABEZHIKMNOPTXoijh∗⋅∘", strict=True))

ACCENTS = _commands("^hat ˉbar ‾bar \u20d7vec →vec ˙dot ¨ddot ~tilde ˇcheck ˘breve ˚mathring ˊacute ˋgrave")
STYLES = {
    "bold": r"\mathbf",
    "bold-italic": r"\mathbf",
    "bold-sans-serif": r"\mathbf",
    "script": r"\mathcal",
    "double-struck": r"\mathbb",
    "fraktur": r"\mathfrak",
    "sans-serif": r"\mathsf",
}

EQUALITIES = frozenset("=≡≈≃≅≔≜≝≐∝∼←")
INEQUALITIES = frozenset("<>≤≥⩽⩾≦≧≪≫≲≳")
RELATIONS = EQUALITIES | INEQUALITIES | frozenset("≠∈∉⊂⊆⊃⊇:→⟶↦≺≻⪯⪰")
OPENERS, CLOSERS = frozenset("([{⟨⌊⌈"), frozenset(")]}⟩⌋⌉")
INTEGRALS = frozenset("∫∬∭∮∯")
BINDERS = frozenset("∑∏∐⋃⋂⨁⨂⋁⋀") | words("lim limsup liminf max min sup inf argmax argmin")

FUNCTIONS = words("""sin cos tan cot sec csc sinh cosh tanh coth sech arcsin arccos arctan atan exp log ln lg max min
    sup inf lim limsup liminf arg argmax argmin det dim ker deg gcd lcm mod tr Tr diag rank sgn sign erf erfc var Var
    cov Cov corr Corr div grad curl rot span supp softmax Softmax sigmoid ReLU logit abs sqrt floor ceil""")
# Functions only before a bracket: otherwise the Reynolds and Prandtl numbers, say.
SOMETIMES_FUNCTIONS = words("Re Im Pr")
PROSE = words("""if iff for and or with where when then else otherwise all any each every some such that the const
    constant subject since not true false while given thus hence""")
# Common in running text, so that finding one there says nothing of a product that is spelled alike.
SHORT_WORDS = words("An As At Be By Do He If In Is It No Of On Or So To Up We II III IV")

UNITS = words("""m km cm mm nm pm fm dm g kg mg ng Mg Gg Tg Pg t Gt Mt s ms ns ps fs sec min h hr d day days yr year
    years kyr Myr Gyr K C F mK A mA nA pA kA V mV kV MV W mW kW MW GW TW Wh kWh MWh J kJ MJ GJ mJ N kN mN Pa hPa kPa
    MPa GPa mPa bar mbar atm Torr psi Hz kHz MHz GHz THz mHz eV meV keV MeV GeV TeV mol mmol nmol kmol M mM nM L l mL
    ml dL T mT nT G kG S mS nS pF nF H Ω rad mrad sr deg dB dBm ha pc kpc Mpc Gpc AU au erg Jy mJy mag ppm ppb cal
    kcal Da kDa rpm Gy Sv Bq fb pb mb bit bits kB MB GB arcsec arcmin dex ft""")
