"""Runs benchmarks, and prints the tables of docs/performance.md. Work goes to target/bench."""

import argparse

import baseline
import graalwasm
import harness
import lowering
import peer
import projects
import recipes
import soak
import speed
import suite

BENCHMARKS = {
    "speed": speed.beside_other_tools,
    "jvm": speed.with_jvm_options,
    "baseline": baseline.compare,
    "recipes": recipes.against_the_peer,
    "scale": speed.at_scale,
    "graalwasm": graalwasm.measure,
    "lowering": lowering.compare,
    "suite": suite.msgspec,
    "projects": projects.compare,
    "soak": soak.soak,
    "bytes": soak.large_values,
    "lockfile": harness.lockfile,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("benchmarks", nargs="+", choices=BENCHMARKS)
    parser.add_argument("--engine", default="NODE", help="for speed, scale, soak and bytes")
    parser.add_argument("--java-home", help="a JDK 21+ for GraalWasm; default: that on the PATH")
    parser.add_argument("--compiler", action="store_true", help="for graalwasm: switch it on")
    parser.add_argument("--peer-python", default=peer.PYTHON, help="default: %(default)s")
    parser.add_argument("--recipes", help="a checkout of pyodide-recipes, for recipes")
    parser.add_argument("--recipes-python", default=recipes.PYTHON, help="default: %(default)s")
    parser.add_argument("--runs", type=int, default=3, help="of this library; the median counts")
    parser.add_argument("--rounds", type=int, default=3, help="for speed, jvm and baseline")
    parser.add_argument(
        "--baseline",
        action="append",
        help="for baseline: the command line's jar of another build; needs JDK 19+",
    )
    parser.add_argument(
        "--project",
        action="append",
        help="for projects: a listed name, or a directory with its wheel in dist/; default: all",
    )
    parser.add_argument("--no-build", action="store_true", help="use the jar that is there")
    options = parser.parse_args()
    harness.prepare(options)
    for name in options.benchmarks:
        BENCHMARKS[name](options)


if __name__ == "__main__":
    main()
