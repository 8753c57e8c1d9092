package io.github.junitpyodide.internal.formats.lock;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.support.AtomicFiles;
import io.github.junitpyodide.internal.support.Urls;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A {@code pyodide-lock.json}. It is immutable, and keeps the keys that it does not know. */
public final class Lockfile {

  private static final String PLATFORM_PREFIX = "emscripten_";

  private final Path file;
  private final Map<String, Object> root;
  private final CheckedFields info;
  private final Target target;
  private final Map<String, Object> rawEntries = new TreeMap<>();
  private final Map<String, LockEntry> entries = new TreeMap<>();
  private final Map<String, String> keysByName = new HashMap<>();

  private Lockfile(Path file, Map<String, Object> root) {
    this.file = file;
    this.root = root;
    info = CheckedFields.ofJson(root.get("info"), file, "\"info\"");
    target = readTarget(info);
    CheckedFields packages = CheckedFields.ofJson(root.get("packages"), file, "\"packages\"");
    packages
        .values()
        .forEach(
            (spelling, raw) -> {
              String key = ProjectNames.canonical(spelling.strip());
              LockEntry entry =
                  LockEntry.read(
                      key, CheckedFields.ofJson(raw, file, "the package \"" + spelling + "\""));
              if (entries.put(key, entry) != null) {
                throw packages.invalid(spelling, "is there twice, in different spellings");
              }
              rawEntries.put(key, raw);
              keysByName.putIfAbsent(ProjectNames.canonical(entry.name()), key);
            });
  }

  /** Reads a lockfile, or refuses it. */
  public static Lockfile read(Path file) {
    try {
      return of(file, LockJson.read(file));
    } catch (IOException e) {
      throw LockText.unreadable(file, e);
    }
  }

  private static Lockfile of(Path file, Object json) {
    Map<String, Object> root = CheckedFields.ofJson(json, file, "its content").values();
    ForeignFormats.refuseJson(file, root);
    try {
      return new Lockfile(file, root);
    } catch (PyodideSetupException e) {
      // Old releases had other fields, which are no mistake of the user's.
      refuseOldRelease(file, root);
      throw e;
    }
  }

  /**
   * Throws if the lockfile names a release before 0.25. Such a lockfile can be shown, but not run.
   */
  public void requireSupportedRelease() {
    refuseOldRelease(file, root);
  }

  private static void refuseOldRelease(Path file, Map<String, Object> root) {
    if (!(root.get("info") instanceof Map<?, ?> info)) {
      return;
    }
    String version = String.valueOf(info.get("version"));
    boolean named = version.matches("0[.](1[0-9]|2[0-4])[.][0-9a-z.]+");
    if (named || "Emscripten-1.0".equals(info.get("platform"))) {
      throw new PyodideSetupException(
          file
              + " is the lockfile of Pyodide "
              + (named ? version : "0.20 or older")
              + ", which is too old: the oldest release that can be run is 0.25. Start from the pyodide-lock.json of a newer release, or make one with \"lock add\".");
    }
  }

  /** Returns a lockfile with no packages, as if it had been read from the given file. */
  public static Lockfile empty(Path file, Target target) {
    Map<String, Object> info = new HashMap<>();
    info.put("arch", "wasm32");
    info.put("platform", PLATFORM_PREFIX + target.emscripten().replace('.', '_'));
    info.put("python", target.python());
    if (target.abi() != null) {
      info.put("abi_version", target.abi());
    }
    return new Lockfile(file, Map.of("info", info, "packages", Map.of()));
  }

  private static Target readTarget(CheckedFields info) {
    info.choice("arch", List.of("wasm32"));
    String python = info.requiredText("python");
    if (!python.matches("3\\.[0-9]{1,3}(\\..*)?")) {
      throw info.invalid("python", "is \"" + python + "\", and must be a version such as 3.13.2");
    }
    String platform = info.requiredText("platform");
    if (!platform.startsWith(PLATFORM_PREFIX)) {
      throw info.invalid(
          "platform", "is \"" + platform + "\", and must have the form emscripten_4_0_9");
    }
    String abi = info.text("abi_version");
    return new Target(
        python,
        platform.substring(PLATFORM_PREFIX.length()).replace('_', '.'),
        abi.isEmpty() ? null : abi);
  }

  /** Returns the file that the lockfile was read from. */
  public Path file() {
    return file;
  }

  /** Returns the guest that the lockfile was made for. */
  public Target target() {
    return target;
  }

  /** Returns the Pyodide version that the lockfile names, or "". */
  public String pyodideVersion() {
    return info.text("version");
  }

  /** Returns the entries, sorted by their canonical keys. */
  public Map<String, LockEntry> entries() {
    return Collections.unmodifiableMap(entries);
  }

  /** Returns the canonical key for a name in any spelling, whether or not the name has an entry. */
  public String keyOf(String name) {
    String key = ProjectNames.canonical(name);
    return entries.containsKey(key) ? key : keysByName.getOrDefault(key, key);
  }

  /** Returns the entry with the given key or name, in any spelling. */
  public Optional<LockEntry> find(String name) {
    return Optional.ofNullable(entries.get(keyOf(name)));
  }

  /** Returns a hint for an unknown name, such as the nearest entry. */
  public String suggest(String name) {
    List<String> close = providersOf(name);
    if (close.isEmpty()) {
      close = ProjectNames.closest(name, entries.keySet());
    }
    if (!close.isEmpty()) {
      return "Did you mean " + String.join(" or ", close) + "?";
    }
    if (entries.size() > 20) {
      return "The command line's \"lock tree\" lists its " + entries.size() + " packages.";
    }
    return "It has "
        + (entries.isEmpty() ? "no packages" : String.join(", ", entries.keySet()))
        + ".";
  }

  /** Returns the keys of the entries that provide the given top-level module. */
  public List<String> providersOf(String module) {
    return entries.keySet().stream().filter(key -> provides(key, module)).toList();
  }

  /** Returns whether an entry has a module of this name, as scikit-learn has sklearn. */
  private boolean provides(String key, String module) {
    return rawEntries.get(key) instanceof Map<?, ?> entry
        && entry.get("imports") instanceof List<?> modules
        && modules.stream()
            .anyMatch(
                each ->
                    ProjectNames.canonical(String.valueOf(each))
                        .equals(ProjectNames.canonical(module)));
  }

  /** Returns a copy that names the given Pyodide version. */
  public Lockfile withPyodideVersion(String version) {
    return new Lockfile(file, with(root, "info", with(info.values(), "version", version)));
  }

  /**
   * Returns a copy in which the given fields of entries, by canonical key, are set; other fields
   * stay.
   */
  public Lockfile withFields(Map<String, Map<String, Object>> changes) {
    Map<String, Object> packages = new HashMap<>(rawEntries);
    changes.forEach(
        (key, fields) -> {
          Map<String, Object> merged = new HashMap<>(Map.of("tool", Map.of()));
          if (packages.get(key) instanceof Map<?, ?> old) {
            merged = new HashMap<>(LockJson.fields(old));
          }
          merged.putAll(fields);
          packages.put(key, merged);
        });
    return new Lockfile(file, with(root, "packages", packages));
  }

  /** Returns the entries whose {@code file_name} has a user name, a password or a token in it. */
  public List<LockEntry> entriesWithSecrets() {
    return entries.values().stream()
        .filter(entry -> !Urls.withoutSecrets(entry.location()).equals(entry.location()))
        .toList();
  }

  /** Returns a copy whose file names have no user name, password or token. */
  public Lockfile withoutSecrets() {
    Map<String, Map<String, Object>> changes = new HashMap<>();
    entries.forEach(
        (key, entry) -> {
          String location = Urls.withoutSecrets(entry.location());
          if (!location.equals(entry.location())) {
            changes.put(key, Map.of("file_name", location));
          }
        });
    return withFields(changes);
  }

  /**
   * Returns the fields that describe a wheel, as {@code pyodide lockfile add-wheels} writes them.
   */
  public static Map<String, Object> fieldsOf(
      Wheel wheel, String location, String sha256, List<String> depends) {
    return Map.of(
        "name",
        wheel.fileName().project(),
        "version",
        wheel.version(),
        "file_name",
        location,
        "sha256",
        sha256,
        "install_dir",
        "site",
        "package_type",
        "package",
        "imports",
        wheel.imports(),
        "depends",
        depends,
        "unvendored_tests",
        false);
  }

  /**
   * Writes the lockfile atomically, with the canonical keys and the lists that Pyodide requires.
   */
  public void write(Path output) {
    Map<String, Object> packages = new HashMap<>();
    rawEntries.forEach(
        (key, raw) -> {
          Map<String, Object> fields = new HashMap<>(LockJson.fields((Map<?, ?>) raw));
          fields.putIfAbsent("name", key);
          fields.putIfAbsent("imports", List.of());
          fields.putIfAbsent("depends", List.of());
          packages.put(key, fields);
        });
    try {
      AtomicFiles.write(
          Files.exists(output) ? output.toRealPath() : output,
          LockJson.write(with(root, "packages", packages)));
    } catch (IOException e) {
      throw new PyodideSetupException(
          "The lockfile "
              + output
              + " cannot be written ("
              + e
              + "). Name a file in a directory that you may write to.",
          e);
    }
  }

  private static Map<String, Object> with(Map<String, Object> object, String key, Object value) {
    Map<String, Object> copy = new HashMap<>(object);
    copy.put(key, value);
    return copy;
  }
}
