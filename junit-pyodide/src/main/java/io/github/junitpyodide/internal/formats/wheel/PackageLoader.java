package io.github.junitpyodide.internal.formats.wheel;

/** The generations of Pyodide's {@code loadPackage}, each named after its first series. */
public enum PackageLoader {
  /**
   * The loader that puts into the global scope the libraries that another file of the package is
   * linked to, and all those of a lockfile entry with {@code shared_library: true}.
   */
  SINCE_0_25,

  /**
   * The loader that puts every library into a scope of its own, and also searches below its
   * directory.
   */
  SINCE_0_27,

  /**
   * The loader that calls {@code dlopen}, which searches {@code LD_LIBRARY_PATH} and the runtime
   * path.
   */
  SINCE_0_28;

  /** Returns whether the files in a wheel's {@code .data/data} are copied to {@code sys.prefix}. */
  public boolean copiesDataFiles() {
    return this != SINCE_0_25;
  }

  /** Returns whether {@code "install_dir": "stdlib"} means anything but {@code site-packages}. */
  public boolean hasStdlibDirectory() {
    return this == SINCE_0_25;
  }

  /**
   * Returns whether the release boots only from a lockfile whose {@code info.version} is its own.
   */
  public boolean needsVersionInLockfile() {
    return this != SINCE_0_28;
  }
}
