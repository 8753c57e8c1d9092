package io.github.junitpyodide.internal.formats.wheel;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Specifier;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** A wheel file, with its metadata. */
public final class Wheel {
  private static final int MAX_METADATA_BYTES = 16 << 20;
  private static final String DIST_INFO = ".dist-info";

  private final WheelName fileName;
  private final Archive archive;
  private final String distInfo;
  private final Map<String, List<String>> metadata;

  private Wheel(Path file) {
    fileName = WheelName.parse(file.getFileName().toString());
    archive = Archive.open(file);
    distInfo = findDistInfo(archive, fileName.project());
    metadata = headers(archive.text(distInfo + "/METADATA", MAX_METADATA_BYTES));
  }

  /** Opens a wheel, or refuses it. */
  public static Wheel open(Path file) {
    try {
      file.getFileSystem().provider().checkAccess(file);
      return new Wheel(file);
    } catch (IOException e) {
      throw new PyodideSetupException(
          "The wheel " + file + " cannot be read (" + e + "). Check its path and permissions.", e);
    }
  }

  private static String findDistInfo(Archive archive, String project) {
    List<String> found = new ArrayList<>();
    for (String name : archive.names()) {
      int slash = name.indexOf('/');
      if (name.endsWith(DIST_INFO + "/METADATA")
          && slash == name.lastIndexOf('/')
          && ProjectNames.canonical(name).startsWith(project + "-")) {
        found.add(name.substring(0, slash));
      }
    }
    if (found.size() != 1) {
      throw archive.refusal(
          "must have exactly one .dist-info directory with a METADATA file for "
              + project
              + ", and has "
              + (found.isEmpty() ? "none" : found)
              + ". Build the wheel again, and do not rename it.");
    }
    return found.get(0);
  }

  /** Returns the fields of an email-style header, by lower-case name. */
  private static Map<String, List<String>> headers(String text) {
    Map<String, List<String>> fields = new HashMap<>();
    List<String> values = null;
    StringBuilder value = new StringBuilder();
    for (Iterator<String> lines = text.lines().iterator(); ; ) {
      String line = lines.hasNext() ? lines.next() : "";
      if (line.startsWith(" ") || line.startsWith("\t")) {
        value.append(line);
        continue;
      }
      if (values != null) {
        values.add(value.toString().strip());
      }
      int colon = line.indexOf(':');
      if (colon < 0) {
        return fields;
      }
      values =
          fields.computeIfAbsent(
              line.substring(0, colon).toLowerCase(Locale.ROOT), key -> new ArrayList<>());
      value = new StringBuilder(line.substring(colon + 1));
    }
  }

  private String field(String name) {
    return metadata.getOrDefault(name, List.of("")).get(0);
  }

  /** Refuses a wheel whose name and metadata disagree, or whose format is too new. */
  public Wheel checked() {
    if (!ProjectNames.canonical(name()).equals(fileName.project())
        || !Version.tryParse(version()).equals(Optional.of(fileName.version()))) {
      throw archive.refusal(
          "holds \""
              + name()
              + "\" version \""
              + version()
              + "\" by its METADATA, which is not what its name says. Build the wheel again, and do not rename it.");
    }
    if (archive.names().contains(distInfo + "/WHEEL")) {
      String format =
          headers(archive.text(distInfo + "/WHEEL", MAX_METADATA_BYTES))
              .getOrDefault("wheel-version", List.of("1.0"))
              .get(0);
      if (!format.equals("1") && !format.startsWith("1.")) {
        throw archive.refusal(
            "has Wheel-Version "
                + format
                + ", and only 1.x can be installed. Build it in that format.");
      }
    }
    return this;
  }

  /** Returns the parsed file name. */
  public WheelName fileName() {
    return fileName;
  }

  /** Returns the wheel's files. */
  public Archive archive() {
    return archive;
  }

  String distInfo() {
    return distInfo;
  }

  /** Returns the project's name, as its metadata spells it. */
  public String name() {
    return field("name");
  }

  /** Returns the version, as its metadata spells it. */
  public String version() {
    return field("version");
  }

  /** Returns the Python versions that the wheel runs on. */
  public Specifier requiresPython() {
    // Many old wheels say ">=3.6.*", which pip and uv accept.
    String text = field("requires-python").replaceAll("([<>]=?\\s*[0-9.]*[0-9])\\.\\*", "$1");
    return parseField("Requires-Python", text, Specifier::parse);
  }

  /** Returns whether both the wheel's tags and its {@code Requires-Python} fit the target. */
  public boolean fits(Target target) {
    return fileName.fits(target) && requiresPython().contains(target.python());
  }

  /** Returns the extras that the wheel declares, in canonical spelling. */
  public List<String> extras() {
    return metadata.getOrDefault("provides-extra", List.of()).stream()
        .map(ProjectNames::canonical)
        .toList();
  }

  /**
   * Returns what the wheel needs in the guest when the given extra is asked for. The extra ""
   * stands for none.
   */
  public List<Requirement> requirements(Target target, String extra) {
    List<Requirement> needed = new ArrayList<>();
    for (String text : metadata.getOrDefault("requires-dist", List.of())) {
      Requirement requirement = parseField("Requires-Dist", text, Requirement::parse);
      if (requirement.marker().holds(target, extra)) {
        needed.add(requirement);
      }
    }
    return needed;
  }

  private <T> T parseField(String field, String text, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw archive.refusal(
          "has the invalid line \""
              + field
              + ": "
              + text
              + "\" in its METADATA: "
              + e.getMessage()
              + ". Correct it and build the wheel again.");
    }
  }

  /** Returns the top-level names that the wheel makes importable. */
  public List<String> imports() {
    Set<String> imports = new LinkedHashSet<>();
    for (String name : archive.names()) {
      int slash = name.lastIndexOf('/');
      boolean module =
          name.endsWith(".py")
              || name.endsWith("-wasm32-emscripten.so")
              || name.endsWith(".abi3.so");
      boolean importable =
          name.substring(0, slash + 1).chars().noneMatch(c -> ".- ".indexOf(c) >= 0);
      if (module && importable) {
        imports.add(name.substring(0, name.indexOf(slash < 0 ? '.' : '/')));
      }
    }
    return List.copyOf(imports);
  }
}
