"""Kinds of noun, by lemma. Labeling functions and features use them to tell a description from its surroundings."""

from kbc.words import words

QUANTITIES = words(
    """absorbance abundance acceleration accuracy activity affinity age albedo altitude amount amplitude angle area
    average bandwidth bias bound budget capacitance capacity cardinality change charge coefficient concentration
    conductance conductivity constant content correlation cost count covariance current curvature damping days
    decay deficit degree delay demand density depth derivative determinant detuning deviation diameter difference
    diffusivity dimension dimensionality discharge displacement distance dose duration efficiency eigenvalue
    elasticity elevation emission emissivity energy enthalpy entropy error evaporation evapotranspiration expectation
    exponent factor fitness flow flux force fraction frequency fugacity gain gradient height horizon humidity
    impedance incidence income index inertia intensity intercept irradiance latitude length level lifetime likelihood
    linewidth load longitude loss magnitude mass maximum mean median minimum mobility modulus moment momentum
    mortality noise norm number offset order payoff percentage period permeability permittivity phase polarizability
    population porosity position potential power precipitation precision pressure prevalence price probability
    productivity proportion radiation radius rank rate ratio recall resistance resistivity resolution reward runoff
    salinity scale score sensitivity separation share shift size slope solubility spacing speed stiffness strain
    strength stress sum susceptibility temperature tension thickness threshold time timescale timestep tolerance
    torque uncertainty utility variance velocity viscosity voltage volume vorticity wavelength wavenumber weight
    width yield"""
)
"""Things that have a magnitude."""

OBJECTS = words(
    """action agent algebra alphabet array atom axis basis batch bundle cell class cluster collection component
    constraint coordinate curve cycle dataset distribution domain edge eigenvector element entry environment event
    face family field form formula function functional game graph group hamiltonian image input integer interval
    kernel label lattice layer line list literal manifold map mapping matrix measure mode model network neuron node
    object observation operator polygon output pair parameter particle partition path permutation plane player point
    policy polynomial polytope predicate process profile program proposition region relation rule sample scalar
    sequence set signal site solution space species spectrum state strategy string subgraph subset subspace symbol
    system tensor term theory token trajectory transformation tree tuple type variable vector vertex world word"""
)
"""Things that mathematics names with a letter."""

VAGUE = words(
    """addition advantage analysis appendix approach approximation argument article aspect assumption author
    behavior behaviour calculation case chapter choice claim comparison computation conclusion condition consequence
    context contradiction contrast corollary course decrease definition dependence dependency derivation description
    detail discussion effect equality equation estimation evaluation example existence experiment expression fact fig
    figure following form generality hand hypothesis idea identity impact increase induction inequality influence
    instance interest issue kind lemma limit literature manner method notation note notion one other panel paper
    part practice presence problem procedure proof property purpose question reason regard regime remark respect rest
    result role scenario section sense side simplicity situation statement study table text theorem thing turn use
    value variation version view way work"""
)
"""Words about the paper or its argument, which describe no symbol by themselves."""

GENERIC = words(
    "coefficient component constant element factor function index number parameter quantity symbol term value variable"
)
"""True of many symbols: alone they are a description, but the poorest."""
