/* Mathematics is typeset, and everything else stays literal, in each markup. */
#include "harness/report/document/typeset.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static void expect(enum markup markup, const char *plain, const struct strings *names,
                   const char *expected)
{
    SCOPED(text_free) struct text out = {0};
    typeset(&out, plain, markup, names);
    assert_string_equal(text_string(&out), expected);
}

static void mathematics_in_each_markup(void **state)
{
    (void)state;
    static const char *const cases[][1 + MARKUPS] = {
        {"16^4, 6^2x4^2.", "16^{4}, 6^{2}×4^{2}.", "16<sup>4</sup>, 6<sup>2</sup>×4<sup>2</sup>.",
         "$16^{4}$, $6^{2}\\times4^{2}$."},
        {"grid 1x1x2x12", "grid 1×1×2×12", "grid 1×1×2×12", "grid $1\\times1\\times2\\times12$"},
        {"tol 1e-08", "tol 10^{−8}", "tol 10<sup>−8</sup>", "tol $10^{-8}$"},
        {"(1.5e+10)", "(1.5×10^{10})", "(1.5×10<sup>10</sup>)", "($1.5\\times10^{10}$)"},
        {"kappa_c 0.1598,", "{/:Italic κ}_{c} = 0.1598,",
         "<var>κ</var><sub>c</sub>\u00a0=\u00a00.1598,", "$\\kappa_{\\mathrm{c}}=0.1598$,"},
        {"m0 -0.5", "{/:Italic m}_{0} = −0.5", "<var>m</var><sub>0</sub>\u00a0=\u00a0−0.5",
         "$m_{\\mathrm{0}}=-0.5$"},
        {"1/m_q", "1/{/:Italic m}_{q}", "1/<var>m</var><sub>q</sub>", "1/$m_{\\mathrm{q}}$"},
        {"a beta of 6", "a {/:Italic β} of 6", "a <var>β</var> of 6", "a $\\beta$ of 6"},
        {"Msap 12", "{/:Italic M}_{sap} 12", "<var>M</var><sub>sap</sub> 12",
         "$M_{\\mathrm{sap}}$ 12"},
        {"Dhat [us]", "{/\"DejaVu Sans\":Italic D\u0302} [µs]", "<var>D\u0302</var> [µs]",
         "$\\hat{D}$ [$\\mu$s]"},
        {"2 +/- 1 us", "2 ± 1 µs", "2 ± 1 µs", "2 $\\pm$ 1 $\\mu$s"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        for (int markup = 0; markup < MARKUPS; markup++)
            expect(markup, cases[i][0], NULL, cases[i][1 + markup]);
}

static void only_whole_words_are_mathematics(void **state)
{
    (void)state;
    static const char *const words[] = {"",         "--kappa 0.15", "kappa=0.15", "beta5.9",
                                        "beta.ini", "run1/beta",    "run/16^4",   "16^4/run",
                                        "2x3",      "16^5",         "1234e56",    "1e-08-b",
                                        "Dhats",    "tells us so"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        expect(MARKUP_HTML, words[i], NULL, words[i]);
}

static void special_characters_stay_literal(void **state)
{
    (void)state;
    const char *name = "a_b^c@d&e{f}~\\'\"<`$%";
    expect(MARKUP_GNUPLOT, name, NULL, "a\\_b\\^c\\@d\\&e\\{f\\}\\~\\\\\\047\"<`$%");
    expect(MARKUP_HTML, name, NULL, "a_b^c@d&amp;e{f}~\\'&quot;&lt;`$%");
    expect(MARKUP_LATEX, "a_{&}\\$%#é漢", NULL, "a\\_\\{\\&\\}\\texttt{\\char92}\\$\\%\\#é?");
    expect(MARKUP_GNUPLOT, "&#60; \\U+3c\n", NULL, "\\&\u2060#60; \\\\\u2060U+3c ");
}

static void a_name_is_no_mathematics(void **state)
{
    (void)state;
    SCOPED(strings_free) struct strings names = {0};
    const char *const given[] = {"beta", "beta", "zen5", NULL, "old kappa 2"};
    for (size_t i = 0; i < COUNT_OF(given); i++)
        typeset_protect(&names, given[i]);
    assert_int_equal(names.count, 2);
    expect(MARKUP_LATEX, "beta, old kappa 2, kappa 2", &names, "beta, old kappa 2, $\\kappa=2$");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mathematics_in_each_markup),
        cmocka_unit_test(only_whole_words_are_mathematics),
        cmocka_unit_test(special_characters_stay_literal),
        cmocka_unit_test(a_name_is_no_mathematics),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
