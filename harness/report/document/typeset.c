#include "harness/report/document/typeset.h"

#include "common/shape.h"

#include <string.h>

#define DIGITS "0123456789"
#define WORD_JOINER "\u2060"

/* How each markup spells the pieces of a formula. A pair encloses its piece. */
static const struct notation {
    const char *formula[2], *variable[2], *above[2], *below[2];
    const char *times, *minus, *equals;
} notations[MARKUPS] = {
    [MARKUP_GNUPLOT] = {{"", ""}, {"{/:Italic ", "}"}, {"^{", "}"}, {"_{", "}"}, "×", "−", " = "},
    [MARKUP_HTML] = {{"", ""},
                     {"<var>", "</var>"},
                     {"<sup>", "</sup>"},
                     {"<sub>", "</sub>"},
                     "×",
                     "−",
                     "\u00a0=\u00a0"},
    [MARKUP_LATEX] =
        {{"$", "$"}, {"", ""}, {"^{", "}"}, {"_{\\mathrm{", "}}"}, "\\times", "-", "="},
};

static const struct variable {
    const char *word, *letter, *latex, *index;
    bool takes_value; /* "kappa 0.15" is an equation */
} variables[] = {
    {"kappa", "κ", "\\kappa", NULL, true}, {"kappa_c", "κ", "\\kappa", "c", true},
    {"beta", "β", "\\beta", NULL, true},   {"csw", "c", "c", "sw", true},
    {"m_q", "m", "m", "q", true},          {"m0", "m", "m", "0", true},
    {"nmr", "n", "n", "mr", true},         {"ncy", "n", "n", "cy", true},
    {"nkv", "n", "n", "kv", true},         {"tau_int", "τ", "\\tau", "int", true},
    {"Msap", "M", "M", "sap", false},
};

/* Helvetica and its usual substitutes put the accent beside the D. */
static const struct sign {
    const char *word, *spelling[MARKUPS];
    bool is_unit;
} signs[] = {
    {"Dhat", {"{/\"DejaVu Sans\":Italic D\u0302}", "<var>D\u0302</var>", "$\\hat{D}$"}, false},
    {"O(a)", {"O({/:Italic a})", "O(<var>a</var>)", "O($a$)"}, false},
    {"+/-", {"±", "±", "$\\pm$"}, false},
    {"us", {"µs", "µs", "$\\mu$s"}, true},
};

/* ---- Literal text. Each function adds the byte at c. ---- */

/* gnuplot misreads a doubled apostrophe at the start of a string. Its drivers would take "&#" and
 * "\U+" for the start of a character's number, even if escaped. */
static void add_for_gnuplot(struct text *out, const char *c)
{
    if (*c == '\'')
        text_add(out, "\\047");
    else if (strchr("\\^_@&~{}", *c))
        text_addf(out, "\\%c", *c);
    else
        text_add_bytes(out, (unsigned char)*c < ' ' ? " " : c, 1);
    if (string_starts_with(c, "&#") || string_starts_with(c, "\\U"))
        text_add(out, WORD_JOINER);
}

static void add_for_html(struct text *out, const char *c)
{
    static const char special[] = "&<>\"";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;"};
    if (strchr(special, *c))
        text_add(out, entities[strchr(special, *c) - special]);
    else
        text_add_bytes(out, c, 1);
}

/* Without packages LaTeX sets the accented letters of Latin-1, and stops at most else. */
static void add_for_latex(struct text *out, const char *c)
{
    const unsigned char byte = (unsigned char)*c;
    if (strchr("#$%&_{}", byte))
        text_addf(out, "\\%c", byte);
    else if (strchr("\\^~\"<>|`", byte))
        text_addf(out, "\\texttt{\\char%d}", byte);
    else if (byte < 0x80)
        text_add_bytes(out, c, 1);
    else if (byte == 0xc3 && c[1] && (c[1] & 0x1f) != 0x10 && (c[1] & 0x1f) != 0x1e)
        text_add_bytes(out, c, 2);
    else if (byte >= 0xc0)
        text_add(out, "?");
}

static void add_literal(struct text *out, const char *text, size_t length, enum markup markup)
{
    static void (*const add[MARKUPS])(struct text *, const char *) = {add_for_gnuplot, add_for_html,
                                                                      add_for_latex};
    for (size_t i = 0; i < length; i++)
        add[markup](out, text + i);
}

void typeset_literal(struct text *out, const char *plain, enum markup markup)
{
    add_literal(out, plain, strlen(plain), markup);
}

/* ---- Words ---- */

static bool starts_word(const char *text, const char *c)
{
    const bool is_denominator =
        c - text >= 2 && c[-1] == '/' && c[-2] == '1' && (c - text == 2 || strchr(" ([", c[-3]));
    return c == text || strchr(" ([", c[-1]) || is_denominator;
}

static bool ends_word(const char *c)
{
    return strchr(" )]", *c) || (strchr(",.;:", *c) && strchr(" )", c[1])) ||
           string_starts_with(c, "'s ");
}

/* These give the length of what stands at c as a whole word, or 0. */

static size_t word_length(const char *c, const char *word)
{
    return string_starts_with(c, word) && ends_word(c + strlen(word)) ? strlen(word) : 0;
}

static size_t name_length(const char *c, const struct strings *names)
{
    size_t longest = 0;
    for (size_t i = 0; names && i < names->count; i++)
        if (word_length(c, names->item[i]) > longest)
            longest = strlen(names->item[i]);
    return longest;
}

static size_t shape_length(const char *c)
{
    const size_t length = strspn(c, DIGITS "x^");
    if (length == strspn(c, DIGITS) || !ends_word(c + length))
        return 0;
    struct failure why;
    SCOPED(string_free) char *word = string_format("%.*s", (int)length, c);
    return shape_parse(word, &(shape){{0}}, &why) ? length : 0;
}

/* As printf writes it. The exponent has a sign, which the hash of a commit has not. */
static size_t number_length(const char *c)
{
    const char *end = c + (*c == '-');
    if (!strspn(end, DIGITS))
        return 0;
    end += strspn(end, DIGITS);
    if (*end == '.' && strspn(end + 1, DIGITS))
        end += 1 + strspn(end + 1, DIGITS);
    if (*end == 'e' && (end[1] == '+' || end[1] == '-') && strspn(end + 2, DIGITS))
        end += 2 + strspn(end + 2, DIGITS);
    return ends_word(end) ? (size_t)(end - c) : 0;
}

/* ---- Formulas ---- */

static void add_enclosed(struct text *out, const char *const pair[2], const char *piece)
{
    text_addf(out, "%s%s%s", pair[0], piece, pair[1]);
}

static void add_shape(struct text *out, const char *c, size_t length, const struct notation *n)
{
    for (const char *end = c + length; c < end;) {
        const bool is_power = *c == '^', is_factor = *c == 'x';
        const char *digits = c + (is_power || is_factor);
        c = digits + strspn(digits, DIGITS);
        text_addf(out, "%s%.*s%s",
                  is_power    ? n->above[0]
                  : is_factor ? n->times
                              : "",
                  (int)(c - digits), digits, is_power ? n->above[1] : "");
    }
}

static void add_number(struct text *out, const char *c, size_t length, const struct notation *n)
{
    const char *end = c + length, *e = memchr(c, 'e', length);
    if (*c == '-') {
        text_add(out, n->minus);
        c++;
    }
    if (!e) {
        text_add_bytes(out, c, (size_t)(end - c));
        return;
    }
    if (!string_starts_with(c, "1e"))
        text_addf(out, "%.*s%s", (int)(e - c), c, n->times);
    const char *digits = e + 2;
    while (*digits == '0' && digits + 1 < end)
        digits++;
    text_addf(out, "10%s%s%.*s%s", n->above[0], e[1] == '-' ? n->minus : "", (int)(end - digits),
              digits, n->above[1]);
}

/* Returns the length of the variable and its value. */
static size_t add_variable(struct text *out, const char *c, const struct variable *variable,
                           enum markup markup)
{
    const struct notation *n = &notations[markup];
    const size_t length = strlen(variable->word);
    add_enclosed(out, n->variable, markup == MARKUP_LATEX ? variable->latex : variable->letter);
    if (variable->index)
        add_enclosed(out, n->below, variable->index);
    const size_t value =
        variable->takes_value && c[length] == ' ' ? number_length(c + length + 1) : 0;
    if (!value)
        return length;
    text_add(out, n->equals);
    add_number(out, c + length + 1, value, n);
    return length + 1 + value;
}

/* These add the word at c if it is of their kind, and return its length, or 0. */

static size_t add_formula(struct text *out, const char *c, enum markup markup)
{
    const struct notation *n = &notations[markup];
    SCOPED(text_free) struct text formula = {0};
    size_t length = shape_length(c);
    if (length) {
        add_shape(&formula, c, length, n);
    } else if (memchr(c, 'e', number_length(c))) {
        length = number_length(c);
        add_number(&formula, c, length, n);
    }
    for (size_t i = 0; !length && i < COUNT_OF(variables); i++)
        if (word_length(c, variables[i].word))
            length = add_variable(&formula, c, &variables[i], markup);
    if (length)
        add_enclosed(out, n->formula, formula.data);
    return length;
}

static size_t add_sign(struct text *out, const char *text, const char *c, enum markup markup)
{
    const bool suits_unit = c == text || c[-1] == '[' || (c - text >= 2 && strchr(DIGITS, c[-2]));
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (word_length(c, signs[i].word) && (suits_unit || !signs[i].is_unit)) {
            text_add(out, signs[i].spelling[markup]);
            return strlen(signs[i].word);
        }
    return 0;
}

void typeset(struct text *out, const char *plain, enum markup markup, const struct strings *names)
{
    for (const char *c = plain; *c;) {
        const size_t name = starts_word(plain, c) ? name_length(c, names) : 0;
        size_t length = 0;
        if (starts_word(plain, c) && !name) {
            length = add_formula(out, c, markup);
            length = length ? length : add_sign(out, plain, c, markup);
        }
        if (!length) {
            length = name ? name : 1;
            add_literal(out, c, length, markup);
        }
        c += length;
    }
}

void typeset_protect(struct strings *names, const char *name)
{
    if (!name || strings_contain(names, name))
        return;
    SCOPED(text_free) struct text set = {0};
    SCOPED(text_free) struct text literal = {0};
    typeset(&set, name, MARKUP_HTML, NULL);
    typeset_literal(&literal, name, MARKUP_HTML);
    if (strcmp(text_string(&set), text_string(&literal)) != 0)
        strings_add(names, name);
}
