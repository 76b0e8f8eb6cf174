<?xml version="1.0" encoding="UTF-8"?>
<article xmlns:mml="http://www.w3.org/1998/Math/MathML" article-type="research-article">
<front><article-meta>
<title-group><article-title>Saturation in enzyme kinetics</article-title></title-group>
<abstract><p>An enzyme works faster when it has more substrate, but only up to a limit.</p></abstract>
</article-meta></front>
<body>
<sec><label>1</label><title>The rate law</title>
<p>Substrate binds to the enzyme, and the complex either falls apart or yields the product. Once the complex is at a steady state, the reaction rate <inline-formula><tex-math>v</tex-math></inline-formula> follows the law of Michaelis and Menten,
<disp-formula id="e1"><label>(1)</label><tex-math>v = \frac{V_{\max} c}{K_m + c},</tex-math></disp-formula>
in which <inline-formula><tex-math>c</tex-math></inline-formula> is the substrate concentration (mM), <inline-formula><tex-math>V_{\max}</tex-math></inline-formula> is the limiting rate and <inline-formula><tex-math>K_m</tex-math></inline-formula> is the Michaelis constant.</p>
</sec>
<sec><label>2</label><title>Turnover</title>
<p>We denote the total enzyme concentration by <inline-formula><tex-math>E_0</tex-math></inline-formula>. The limit of Eq. (1) is then
<disp-formula id="e2"><label>(2)</label><tex-math>V_{\max} = k_{\mathrm{cat}} E_0,</tex-math></disp-formula>
where <inline-formula><tex-math>k_{\mathrm{cat}}</tex-math></inline-formula> stands for the turnover number. Carbonic anhydrase is among the fastest enzymes, with <inline-formula><tex-math>k_{\mathrm{cat}} \approx 10^6\,\mathrm{s^{-1}}</tex-math></inline-formula> and <inline-formula><tex-math>K_m \approx 12</tex-math></inline-formula> mM for carbon dioxide.</p>
</sec>
</body>
</article>
