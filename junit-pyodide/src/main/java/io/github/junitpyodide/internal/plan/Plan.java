package io.github.junitpyodide.internal.plan;

import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.GuestSetup;
import io.github.junitpyodide.internal.plan.resolution.InstallRules;
import java.util.Map;

/**
 * Exactly what a cell runs with. Everything in it is on disk and has been checked.
 *
 * @param resolved the release, the engine and the project's command
 * @param wheels the wheels under test, by canonical name
 * @param setup what an interpreter installs: the packages, pytest, files and variables
 * @param rules the constraints and index options, which also hold for tools that are planned later
 * @param log the record of the planned packages, to which packages that are planned later are added
 */
public record Plan(
    ResolvedSpec resolved,
    Map<String, Wheel> wheels,
    GuestSetup setup,
    InstallRules rules,
    PackageLog log) {}
