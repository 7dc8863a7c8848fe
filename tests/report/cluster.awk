# The records of the studies that count nodes, and of `light`, on a made-up cluster. The variables:
# study, cores (per node), nodes, speed (relative), mode, hosts; and MACHINE in the environment.

function shape(text, grid,    n, g) {
    split(text, n, ","); split(grid, g, ",")
    return n[1] * g[1] "," n[2] * g[2] "," n[3] * g[3] "," n[4] * g[4]
}

function volume(text,    n) {
    split(text, n, ",")
    return n[1] * n[2] * n[3] * n[4]
}

function start(kernel, series, used, ranks) {
    printf "{\"schema\":1,\"kernel\":\"%s\",\"mode\":\"%s\",\"valid\":true,\"machine\":%s", kernel, mode, ENVIRON["MACHINE"]
    printf ",\"study\":\"%s\",\"series\":\"%s\",\"nodes\":%d,\"ranks\":%d,\"cores_per_node\":%d", study, series, used, ranks, cores
    printf ",\"version\":\"1.0.0\",\"isa\":\"avx2\""
}

# `rate` is in million sites per second, over all ranks.
function timing(kernel, series, used, lattice, grid, rate, steps, more,    ranks, seconds) {
    ranks = volume(grid)
    seconds = volume(lattice) / (1e6 * rate * speed)
    start(kernel, series, used, ranks)
    printf ",\"lattice\":[%s],\"grid\":[%s],\"seconds\":%.9g", lattice, grid, seconds
    printf ",\"us_per_site\":%.9g", ranks / (rate * speed * steps * dhats[kernel])
    printf ",\"gflops\":%.9g,\"flops\":1e9,\"bytes\":%g", rate * speed * steps * dhats[kernel] * 1.25 / ranks, kernel == "msap" ? 1e7 : 5e8
    if (dhats[kernel] > 2)
        printf ",\"block\":[4,4,4,4],\"nmr\":4,\"ncy\":5"
    if (kernel != "dhat" && kernel != "msap")
        printf ",\"iterations\":%.0f,\"tol\":1e-8%s", steps, (dhats[kernel] > 2 ? ",\"nkv\":16" : "")
    if (kernel == "dfl") {
        printf ",\"subspace_seconds\":5.5,\"mass_seconds\":0.5,\"coarse_iterations\":300,\"smoother_seconds\":%g", seconds * 0.6 / (1 + used / 32)
        printf ",\"projection_seconds\":%g,\"coarse_seconds\":%g", seconds * 0.2 / (1 + used / 32), seconds * (0.9 - 0.8 / (1 + used / 32))
        printf ",\"smoother_comm_share\":0.05,\"projection_comm_share\":0,\"coarse_comm_share\":0.4"
    }
    print more "}"
}

function replicated(kernel, series, used, lattice, grid, rate, more) {
    timing(kernel, series, used, lattice, grid, rate, iterations[kernel],
           ",\"gauge\":\"thermalised\",\"replicated\":[8,8,8,8],\"kappa\":0.1566" more)
}

function weak(kernel, series, used, local, per_node, rate, more,    grid) {
    grid = used ",1,1," per_node
    replicated(kernel, series, used, shape(local, grid), grid, rate, ",\"scaling\":\"weak\"" more)
}

# SAP+GCR's rounds lie 1% either side of 0.2 and 0.05 per core, whose geometric mean is 0.1.
function rating(more, all_rounds,    k, l, round) {
    for (k = 1; k <= 4; k++)
        for (l = (k <= 2 || all_rounds ? 1 : 2); l <= 2; l++)
            for (round = 1; round <= (all_rounds ? all_rounds : rounds[k]); round++)
                weak(kernels[k], study, nodes, locals[l], cores,
                     nodes * cores * base[kernels[k]] * (l == 1 ? 2 : 0.5) * (k > 1 ? 1 : round % 2 ? 1.01 : 1 / 1.01),
                     ",\"curve\":\"nodes\",\"repetition\":" round (l == 2 ? ",\"joules\":250" : "") more)
}

# The efficiency on n nodes is 1 / (1 + loss (n - 1)), or 1 / (1 + loss (n / first - 1)).
function scaling(    k, l, n, first, grid, classes, class) {
    split("32,16,16,16 96,48,48,48 192,96,96,96", classes, " ")
    for (k = 1; k <= 5; k++) {
        for (l = 1; l <= 2 && k <= 4; l++) {
            for (n = 1; n <= nodes; n *= 2)
                weak(kernels[k], "weak", n, locals[l], cores, n * cores * base[kernels[k]] / l / (1 + loss[k] / l * (n - 1)), ",\"curve\":\"nodes\"")
            for (n = 1; n <= cores; n = n < cores && 2 * n > cores ? cores : 2 * n)
                weak(kernels[k], "weak-cores", 1, locals[l], n, base[kernels[k]] * n / (1 + loss[k] * l * l / 16 * (n - 1)), ",\"curve\":\"cores\"")
        }
        for (class = 1; class <= 3; class++) {
            first = class == 3 ? 8 : 1
            for (n = first; n <= nodes && n <= 4 ^ class; n *= 2) {
                grid = (n <= 4 ? n ",4,4," : n / 2 ",8,4,") (class == 1 ? 4 : 6)
                replicated(kernels[k], "strong", n, classes[class], grid, volume(grid) * base[kernels[k]] / (1 + loss[k] * 4 / class * (n / first - 1)),
                           ",\"scaling\":\"strong\",\"curve\":\"nodes\",\"comm_share\":0.1,\"idle_cores\":" n * cores - volume(grid))
            }
        }
    }
}

# At 1/m_q = 16 x the solvers take x, 1.5 x^0.75, 0.9 x^0.75 and 1.2 x^0.1 seconds.
function light(    names, factor, power, k, x, c, cost) {
    split("gcr bicgstab bicgstab-mixed dfl", names, " ")
    split("1 1.5 0.9 1.2", factor, " ")
    split("1 0.75 0.75 0.1", power, " ")
    for (k = 1; k <= 4; k++)
        for (x = 1; x <= 16; x *= 2)
            for (c = 1; c <= 3; c++) {
                cost = factor[k] * x ^ power[k] * (1 + 0.1 * (c - 2))
                timing(names[k], "light", 1, "16,16,16,16", "1,1,1,1", 0.065536 / cost, iterations[names[k]] * cost,
                       sprintf(",\"kappa\":%.7g,\"kappa_c\":0.1598,\"configuration\":%d,\"plaquette\":%.4f,\"beta\":5.9",
                               1 / (1 / 0.1598 + 2 / (16 * x)), c, 0.5816 + c / 1e4))
            }
}

BEGIN {
    split("gcr bicgstab dhat msap dfl", kernels, " ")
    split("8 4 3 3", rounds, " ")
    split("0.01 0.04 0.03 0.008 0.05", loss, " ")
    split("8,8,8,8 16,16,16,8", locals, " ")
    base["gcr"] = 0.1; base["bicgstab"] = 0.05; base["dhat"] = 8; base["msap"] = 2; base["dfl"] = 0.15
    dhats["dhat"] = 1; dhats["bicgstab"] = dhats["bicgstab-mixed"] = 2; dhats["gcr"] = dhats["msap"] = dhats["dfl"] = 25
    iterations["dhat"] = iterations["msap"] = 1; iterations["gcr"] = iterations["dfl"] = 17
    iterations["bicgstab"] = iterations["bicgstab-mixed"] = 97
    if (study == "rating") {
        rating()
        start("probe", "probe", 1, cores)
        printf ",\"peak_gflops_32\":{\"all\":%g},\"peak_gflops_64\":{\"all\":%g}", 125 * cores, 62.5 * cores
        printf ",\"bandwidth_gbs\":{\"all\":%g}}\n", 5 * cores
    }
    for (host = 1; study == "screen" && host <= hosts; host++)
        rating(",\"screened\":\"n" host "\"", 3)
    if (study == "scaling")
        scaling()
    if (study == "light")
        light()
}
