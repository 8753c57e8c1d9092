package io.github.junitpyodide.internal.plan.release;

import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.wheel.PackageLoader;
import io.github.junitpyodide.internal.support.Lazy;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A Pyodide release, or a user's own build. */
public final class Release {
  private final String version;
  private final Supplier<Target> source;

  Release(String version, Target target) {
    this.version = version;
    this.source = () -> target;
  }

  /**
   * Creates a release whose target is read when it is first needed, because reading it may download
   * the runtime.
   */
  Release(String version, Supplier<Target> source) {
    this.version = version;
    this.source = new Lazy<>(source);
  }

  /** Returns the version in Python's spelling, such as {@code 0.29.5} or {@code 315.0.0a2}. */
  public String version() {
    return version;
  }

  /** Returns the release's Python, Emscripten and ABI versions. */
  public Target target() {
    return source.get();
  }

  /**
   * Returns how the release installs packages. A series that is newer than this library is treated
   * like the newest known one.
   */
  public PackageLoader loader() {
    return switch (series()) {
      case "0.25", "0.26" -> PackageLoader.SINCE_0_25;
      case "0.27" -> PackageLoader.SINCE_0_27;
      default -> PackageLoader.SINCE_0_28;
    };
  }

  /** Returns Python's full version, such as {@code 3.13.2}. */
  public String python() {
    return target().python();
  }

  /** Returns Emscripten's version, such as {@code 4.0.9}. */
  public String emscripten() {
    return target().emscripten();
  }

  /** Returns the ABI, such as {@code 2025_0}, or null before Pyodide 0.26. */
  public @Nullable String abi() {
    return target().abi();
  }

  /** Returns the first two numbers of the version, such as {@code 0.29}. */
  public String series() {
    int second = version.indexOf('.', version.indexOf('.') + 1);
    return second < 0 ? version : version.substring(0, second);
  }

  /** Returns whether a release, series, ABI or {@code emscripten-X.Y.Z} selects this release. */
  public boolean matches(String selector) {
    String text = Selectors.normal(selector);
    Optional<String> exact = Selectors.exactVersion(text);
    if (exact.isPresent() || version.equals(text)) {
      return version.equals(exact.orElse(text));
    }
    if (Selectors.isNumbers(text)) {
      return !text.equals("0") && version.startsWith(text + ".");
    }
    return text.equals(abi())
        || text.equals("emscripten-" + emscripten())
        || target().platforms().contains(text + "_wasm32");
  }

  /** Returns the guest directory for a lockfile's {@code install_dir}. */
  public String directoryFor(String installDir) {
    if (installDir.equals("dynlib")) {
      return Target.LIBRARY_DIRECTORY;
    }
    return installDir.equals("stdlib") && loader().hasStdlibDirectory()
        ? target().stdlibDirectory()
        : target().sitePackages();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Release that
            && version.equals(that.version)
            && target().equals(that.target()));
  }

  @Override
  public int hashCode() {
    return version.hashCode();
  }

  @Override
  public String toString() {
    return "Pyodide " + version + " (" + target() + ")";
  }
}
