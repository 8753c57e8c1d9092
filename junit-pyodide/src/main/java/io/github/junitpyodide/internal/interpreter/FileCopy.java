package io.github.junitpyodide.internal.interpreter;

import java.nio.file.Path;

/**
 * A file or directory of the host, and where it goes in the guest.
 *
 * @param target a path with forward slashes, relative to the guest's working directory
 */
public record FileCopy(Path source, String target) {}
