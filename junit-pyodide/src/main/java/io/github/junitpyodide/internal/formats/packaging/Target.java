package io.github.junitpyodide.internal.formats.packaging;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The guest as packaging sees it: which wheels it takes, its marker values, and its directories.
 *
 * @param python the full version, such as {@code 3.13.2}. A pre-release counts as the release that
 *     follows it, as it does when pip compares {@code Requires-Python}
 * @param emscripten such as {@code 4.0.9}
 * @param abi such as {@code 2025_0}; null before Pyodide 0.26
 */
public record Target(String python, String emscripten, @Nullable String abi) {

  /** The directory into which lockfile entries of type {@code shared_library} are installed. */
  public static final String LIBRARY_DIRECTORY = "/usr/lib";

  /** Drops the {@code rc1} of {@code 3.15.0rc1}. */
  public Target {
    python = python.replaceFirst("(?<=\\d)[^\\d.].*", "");
  }

  /** Returns Python's major and minor version, such as {@code 3.13}. */
  public String pythonSeries() {
    return "3." + pythonMinor();
  }

  /** Returns Python's minor version, such as 13 for Python 3.13. */
  public int pythonMinor() {
    return Integer.parseInt(python.split("\\.", -1)[1]);
  }

  /** Returns the directory of standard modules that Pyodide ships apart from the rest. */
  public String stdlibDirectory() {
    return "/lib/python" + pythonSeries();
  }

  /** Returns the directory into which wheels are installed. */
  public String sitePackages() {
    return stdlibDirectory() + "/site-packages";
  }

  /** Returns what the name of an extension module for this Python has before {@code .so}. */
  public String extensionTag() {
    return "cpython-3" + pythonMinor() + "-wasm32-emscripten";
  }

  /** Returns the platform tags that the guest accepts, the preferred one first. */
  public List<String> platforms() {
    String exact = "emscripten_" + emscripten.replace('.', '_') + "_wasm32";
    return abi == null
        ? List.of(exact)
        : List.of("pyemscripten_" + abi + "_wasm32", "pyodide_" + abi + "_wasm32", exact);
  }

  /**
   * Returns every {@code python-abi-platform} tag that the guest accepts, in the order in which pip
   * prefers them.
   */
  public List<String> tags() {
    int minor = pythonMinor();
    String cpython = "cp3" + minor;
    List<String> pure = new ArrayList<>(List.of("py3" + minor, "py3"));
    List<String> builds =
        new ArrayList<>(List.of(cpython + "-" + cpython, cpython + "-abi3", cpython + "-none"));
    for (int older = minor - 1; older >= 0; older--) {
      pure.add("py3" + older);
      if (older >= 2) {
        builds.add("cp3" + older + "-abi3");
      }
    }
    for (String interpreter : pure) {
      builds.add(interpreter + "-none");
    }
    List<String> tags = new ArrayList<>();
    List<String> platforms = platforms();
    for (String build : builds) {
      for (String platform : platforms) {
        tags.add(build + "-" + platform);
      }
    }
    tags.add(cpython + "-none-any");
    for (String interpreter : pure) {
      tags.add(interpreter + "-none-any");
    }
    return tags;
  }

  /** Returns the platform tag that build tools give to wheels for this guest. */
  public String usualPlatform() {
    return platforms().get("2024_0".equals(abi) ? 1 : 0);
  }

  /** Returns whether binaries built for the other target run on this one. */
  public boolean sharesAbiWith(Target other) {
    boolean platform =
        (abi != null && other.abi != null)
            ? abi.equals(other.abi)
            : emscripten.equals(other.emscripten);
    return platform && pythonMinor() == other.pythonMinor();
  }

  /** Returns the values of environment markers, by name. */
  public Map<String, String> markerValues() {
    Map<String, String> values = new HashMap<>();
    values.put("implementation_name", "cpython");
    values.put("implementation_version", python);
    values.put("os_name", "posix");
    values.put("platform_machine", "wasm32");
    values.put("platform_python_implementation", "CPython");
    values.put("platform_release", emscripten);
    values.put("platform_system", "Emscripten");
    values.put("platform_version", "#1");
    values.put("python_full_version", python);
    values.put("python_version", pythonSeries());
    values.put("sys_platform", "emscripten");
    return values;
  }

  @Override
  public String toString() {
    return "Python " + pythonSeries() + ", " + usualPlatform().replace("_wasm32", "");
  }
}
