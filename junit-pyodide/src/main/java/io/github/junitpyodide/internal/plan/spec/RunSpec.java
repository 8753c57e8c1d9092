package io.github.junitpyodide.internal.plan.spec;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user asked for, as they wrote it. Nothing in it has been checked.
 *
 * @param workingFolder what relative paths start from
 * @param classLoader where {@code classpath:} paths are found
 * @param cacheDir the cache folder, or null for the platform's usual place
 * @param cdnUrl a replacement for the address of Pyodide's CDN, or null
 */
public record RunSpec(
    List<String> packages,
    @Nullable String lockfile,
    List<String> wheels,
    List<String> requirements,
    @Nullable String version,
    @Nullable String dist,
    List<String> files,
    List<String> env,
    Path workingFolder,
    ClassLoader classLoader,
    @Nullable Path cacheDir,
    boolean offline,
    @Nullable String cdnUrl,
    Patching patching) {

  /** These settings with other patches. */
  public RunSpec with(Patching other) {
    return new RunSpec(
        packages,
        lockfile,
        wheels,
        requirements,
        version,
        dist,
        files,
        env,
        workingFolder,
        classLoader,
        cacheDir,
        offline,
        cdnUrl,
        other);
  }
}
