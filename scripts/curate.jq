# From an array of records to a stream of them that tells nothing of the site where they were taken.

# A path ends up where it would lie after a run in the source tree, or else loses its folders.
def relative:
    if test("/[^/]*-beta[^/]*-seed[^/]*(/|$)") then
        sub("^.*/(?<ensemble>[^/]*-beta[^/]*-seed)"; "results/ensembles/\(.ensemble)")
    elif test("/bin/schwarzbench[^/]*$") then sub("^.*/"; "build/bin/")
    elif test("/machines/[^/]*$") then sub("^.*/"; "machines/")
    else sub("/+$"; "") | sub("^.*/"; "")
    end;

def without_paths:
    gsub("'(?<path>/[^']*)'"; "'\(.path | relative)'")
    | [splits(" ") | (capture("^(?<before>-[IL]|[^/]*[=,]|)(?<path>(\\.\\.)?/.*)$")
                      | .before + (.path | relative)) // .]
    | join(" ");

def without_site_options:
    "machine\\.(account|partition|hosts|ensembles)=" as $key
    | gsub(" --(out|ensembles)[ =]('[^']*'|[^ ]+)"; "")
    | gsub(" --set ('\($key)[^']*'|\($key)[^ ]*)"; "");

def with_hosts($alias):
    [splits(" ") | [splits(",") | split(":") | if length > 0 then .[0] |= ($alias[.] // .) else . end
                    | join(":")] | join(",")]
    | join(" ");

def change(field; how): if (field | type) == "string" then field |= how else . end;

([.[] | select(.mode != "simulated") | .host, .screened, .binding[]?.host | strings] | unique
 | with_entries({key: .value, value: "host\(.key + 1)"})) as $alias
| .[]
| del(.job_id, .modules)
| change(.gauge; if test("^(\\.\\.)?/") then relative else . end)
| change(.file; if test("^(\\.\\.)?/") then relative else . end)
| change(.flags; without_paths)
| change(.command; without_paths | with_hosts($alias))
| change(.study_command; without_site_options | without_paths)
| change(.machine; $alias[.] // .)
| change(.host; $alias[.] // .)
| change(.screened; $alias[.] // .)
| if .binding then .binding[] |= change(.host; $alias[.] // .) else . end
