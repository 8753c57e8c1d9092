package io.github.junitpyodide.internal.plan.release;

import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.wheel.Linker;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A Pyodide release, or a user's own build.
 *
 * @param target its Python, Emscripten and ABI versions
 * @param lookup how it finds shared libraries
 */
public record Release(String version, Target target, Linker.Lookup lookup) {

  /** Python's full version, such as {@code 3.13.2}. */
  public String python() {
    return target.python();
  }

  /** Emscripten's version, such as {@code 4.0.9}. */
  public String emscripten() {
    return target.emscripten();
  }

  /** The ABI, such as {@code 2025_0}; null before Pyodide 0.26. */
  public @Nullable String abi() {
    return target.abi();
  }

  /** The first two numbers of the version, such as {@code 0.29}. */
  public String series() {
    int second = version.indexOf('.', version.indexOf('.') + 1);
    return second < 0 ? version : version.substring(0, second);
  }

  /** Whether a release, series, ABI or {@code emscripten-X.Y.Z} names this one. */
  public boolean matches(String selector) {
    String text = selector.strip().toLowerCase(Locale.ROOT);
    text = text.startsWith("v") ? text.substring(1) : text;
    return version.equals(text)
        || (!text.equals("0") && version.startsWith(text + "."))
        || text.equals(abi())
        || text.equals("emscripten-" + emscripten())
        || target.platforms().contains(text + "_wasm32");
  }

  /** The guest directory for a lockfile's {@code install_dir}. */
  public String directoryFor(String installDir) {
    if (installDir.equals("dynlib")) {
      return Target.LIBRARY_DIRECTORY;
    }
    // From 0.27 on, Pyodide puts standard modules among the other packages.
    return installDir.equals("stdlib") && lookup == Linker.Lookup.PACKAGE
        ? target.stdlibDirectory()
        : target.sitePackages();
  }

  @Override
  public String toString() {
    return "Pyodide " + version + " (" + target + ")";
  }
}
