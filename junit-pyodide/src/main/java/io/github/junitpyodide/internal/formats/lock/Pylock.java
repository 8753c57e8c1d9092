package io.github.junitpyodide.internal.formats.lock;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Marker;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Specifier;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.toml.TomlDocument;
import io.github.junitpyodide.internal.formats.toml.TomlException;
import io.github.junitpyodide.internal.support.Urls;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A {@code pylock.toml} (PEP 751). It may describe many environments, of which the guest is one.
 */
public final class Pylock {
  /** The start of a line that only this format has, as a regular expression. */
  static final String VERSION_LINE = "[ \\t]{0,20}[\"']?lock-version[\"']?[ \\t]*=";

  private static final Pattern HAS_VERSION_LINE = Pattern.compile("(?m)^" + VERSION_LINE);

  private final Path file;
  private final String lockVersion;
  private final Specifier requiresPython;
  private final Map<String, Marker> environments = new LinkedHashMap<>();
  private final Set<String> extras;
  private final Set<String> groups;
  private final Set<String> defaultGroups;
  private final List<PylockPackage> packages;

  private Pylock(Path file, String text) {
    this.file = file;
    if (!HAS_VERSION_LINE.matcher(text).find()) {
      ForeignFormats.refuseText(file, text);
    }
    CheckedFields root = parse(file, text);
    lockVersion = root.requiredText("lock-version");
    if (!lockVersion.matches("1(\\.[0-9]+)?")) {
      throw new PyodideSetupException(
          file
              + " has the lock-version "
              + lockVersion
              + ", and only 1.x can be read. Upgrade junit-pyodide, or lock with an older tool.");
    }
    requiresPython = root.parsed("requires-python", root.text("requires-python"), Specifier::parse);
    for (String marker : root.tomlTexts("environments")) {
      environments.put(marker, root.parsed("environments", marker, Marker::parseInLockfile));
    }
    extras = canonical(root.tomlTexts("extras"));
    groups = canonical(root.tomlTexts("dependency-groups"));
    defaultGroups = canonical(root.tomlTexts("default-groups"));
    packages = root.tables("packages").stream().map(PylockPackage::read).toList();
  }

  private static CheckedFields parse(Path file, String text) {
    try {
      return CheckedFields.ofToml(TomlDocument.parse(text).root(), file, "the file");
    } catch (TomlException e) {
      String place = file + ", line " + e.line();
      String problem = ": the lockfile " + Urls.redact(String.valueOf(e.getMessage())) + ".";
      if (e.isPastLimit()) {
        throw new PyodideSetupException(place + problem);
      }
      String remedy =
          LockText.hasMergeConflict(text)
              ? " Resolve the merge conflict in it."
              : " Correct it there, or lock again.";
      throw new PyodideSetupException(place + ", column " + e.column() + problem + remedy);
    }
  }

  /**
   * Returns whether a file is meant to be a {@code pylock.toml}. Its name decides, and its content
   * if the name does not tell.
   */
  public static boolean recognises(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    if (name.endsWith(".json") || name.matches("pylock(\\..+)?\\.toml")) {
      return name.endsWith(".toml");
    }
    return HAS_VERSION_LINE.matcher(LockText.read(file)).find();
  }

  /** Reads a lockfile, or refuses it. */
  public static Pylock read(Path file) {
    return new Pylock(file, LockText.read(file));
  }

  private static Set<String> canonical(Collection<String> names) {
    return names.stream()
        .map(ProjectNames::canonical)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Returns the file that the lockfile was read from. */
  public Path file() {
    return file;
  }

  /**
   * Returns whether the lockfile has a later minor version of the format, whose new keys are
   * ignored.
   */
  public boolean isNewerThanKnown() {
    return !lockVersion.matches("1(\\.0+)?");
  }

  /** Returns the extras that the lockfile's markers may ask about. */
  public Set<String> extras() {
    return Collections.unmodifiableSet(extras);
  }

  /** Returns the dependency groups that the lockfile's markers may ask about. */
  public Set<String> groups() {
    return Collections.unmodifiableSet(groups);
  }

  /** Returns all entries, for every environment. */
  public List<PylockPackage> packages() {
    return packages;
  }

  /**
   * Returns why the lockfile does not apply to the guest, as the end of a sentence about the file.
   * The result is empty if the lockfile applies.
   */
  public Optional<String> whyNotFor(Target target) {
    if (!requiresPython.contains(target.python())) {
      return Optional.of("needs Python " + requiresPython + ", not " + target.python());
    }
    if (!environments.isEmpty()
        && environments.values().stream()
            .noneMatch(marker -> marker.holds(target, Set.of(), defaultGroups))) {
      return Optional.of(
          "is only for environments where " + String.join(", or ", environments.keySet()));
    }
    return Optional.empty();
  }

  /**
   * Returns the entries whose markers hold in the guest, by name.
   *
   * @param chosenGroups the groups to install in addition to the file's default groups
   */
  public Map<String, PylockPackage> select(
      Target target, Collection<String> chosenExtras, Collection<String> chosenGroups) {
    Set<String> activeExtras = canonical(chosenExtras);
    Set<String> activeGroups = canonical(chosenGroups);
    activeGroups.addAll(defaultGroups);
    Map<String, PylockPackage> selected = new TreeMap<>();
    for (PylockPackage entry : packages) {
      if (entry.marker().holds(target, activeExtras, activeGroups)) {
        PylockPackage other = selected.put(entry.name(), entry);
        if (other != null) {
          throw new PyodideSetupException(
              "%s has both %s and %s for %s. Give them markers that exclude each other, or lock again."
                  .formatted(file, other, entry, target));
        }
      }
    }
    return selected;
  }
}
