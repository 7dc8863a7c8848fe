# Turns a program's --help into sections of a manual page. With `command` set, the text is that
# command's help, and becomes one subsection.

function escaped(text,    result, i, c) {
    result = ""
    for (i = 1; i <= length(text); i++) {
        c = substr(text, i, 1)
        result = result (c in escapes ? escapes[c] : c)
    }
    return "\\&" result
}

function end_example() {
    if (state == "example") print ".EE\n.RE"
}

function paragraph(text) {
    end_example()
    if (state == "start" && !command) print ".SH DESCRIPTION"
    else if (state != "prose") print ".PP"
    print escaped(text)
    state = "prose"
}

function heading(title) {
    end_example()
    print command ? ".PP\n" escaped(title) ":" : ".SH " toupper(title)
    state = "heading"
}

function entry(text) {
    end_example()
    if (match(text, /  +/)) print ".TP\n.B " escaped(substr(text, 1, RSTART - 1)) "\n" \
                                  escaped(substr(text, RSTART + RLENGTH))
    else print ".TP\n.B " escaped(text)
    state = "entry"
}

function example(text) {
    if (state != "example") print ".PP\n.RS 2\n.EX"
    print escaped(text)
    state = "example"
}

BEGIN {
    escapes["\\"] = "\\e"; escapes["-"] = "\\-"; escapes["^"] = "\\(ha"; escapes["~"] = "\\(ti"
    escapes["'"] = "\\(aq"; escapes["`"] = "\\(ga"; escapes["\""] = "\\(dq"
    print command ? ".SS " escaped(command) : ".SH SYNOPSIS"
    state = "usage"
}

{ text = $0; sub(/^ +/, "", text) }

text == "" { end_example(); state = state == "usage" || state == "start" ? "start" : "blank"; next }

state == "usage" {
    sub(/^([Uu]sage|or): */, "", text)
    print (text ~ /^schwarzbench/ ? ".br\n" : "") ".B " escaped(text)
    next
}

# The page's footer has this.
/^Exit status/ { next }

/^[A-Z][A-Za-z -]*:$/ { heading(substr(text, 1, length(text) - 1)); next }

/^    / && state == "entry" && text !~ /^--[a-z].*  / { print escaped(text); next }

/^ / && (text ~ /^-|  / || state == "entry") && text !~ /^(schwarzbench|mpirun)/ { entry(text); next }

/^ / { example(text); next }

{ paragraph(text) }

END { end_example() }
