package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.engine.Launcher;

/** All that is needed to start an interpreter, and to start it again. */
public record Blueprint(Launcher launcher, Plan plan, Options options, Tools tools) {}
