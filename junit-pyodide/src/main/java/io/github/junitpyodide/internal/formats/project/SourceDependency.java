package io.github.junitpyodide.internal.formats.project;

import io.github.junitpyodide.internal.formats.packaging.Marker;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A dependency that would have to be built: a directory, an sdist or a repository.
 *
 * @param location its path or URL, as it was written
 * @param directory where it is, if it is a local directory
 * @param name the project's canonical name; "" if the line does not give it
 */
public record SourceDependency(
    String location,
    @Nullable Path directory,
    String name,
    List<String> extras,
    Marker marker,
    Position position) {}
