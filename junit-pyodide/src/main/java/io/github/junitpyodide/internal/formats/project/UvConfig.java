package io.github.junitpyodide.internal.formats.project;

import io.github.junitpyodide.internal.formats.packaging.Specifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What a {@code uv.toml}, or the {@code [tool.uv]} of a {@code pyproject.toml}, says about indexes.
 *
 * @param findLinks as written; a path starts from the file's directory
 * @param limitsVersions whether it can make uv choose other versions than the newest
 * @param keyringProvider "" if it names none
 * @param requiredVersion the versions of uv that accept the file
 */
public record UvConfig(
    Path file,
    List<UvIndex> indexes,
    List<String> findLinks,
    boolean noIndex,
    boolean setsIndexStrategy,
    boolean limitsVersions,
    List<String> insecureHosts,
    String keyringProvider,
    Specifier requiredVersion,
    boolean isWorkspaceRoot) {
  private static final List<String> VERSION_KEYS =
      List.of(
          "constraint-dependencies",
          "override-dependencies",
          "exclude-dependencies",
          "resolution",
          "exclude-newer",
          "exclude-newer-package");

  /**
   * An index.
   *
   * @param name "" if it has none; the variables with its credentials are named after it
   * @param isDefault whether it replaces the public index
   * @param isExplicit whether it serves only the packages that are pinned to it
   * @param isFlat whether it is a plain list of files, as for {@code find-links}
   */
  public record UvIndex(
      String name, String url, boolean isDefault, boolean isExplicit, boolean isFlat) {
    /** Returns an index that is given by its address alone. */
    public static UvIndex of(String url, boolean isDefault) {
      return new UvIndex("", url, isDefault, false, false);
    }
  }

  /** Reads a file. The result is empty for a {@code pyproject.toml} with no table for uv. */
  public static Optional<UvConfig> read(Path file) {
    TomlValue root = TomlValue.read(file);
    TomlValue uv = file.endsWith("pyproject.toml") ? root.get("tool").get("uv") : root;
    if (!uv.isPresent()) {
      return Optional.empty();
    }
    List<UvIndex> indexes = new ArrayList<>();
    List<String> findLinks = new ArrayList<>();
    for (TomlValue table : List.of(uv.get("pip"), uv)) {
      table.get("index").elements().forEach(index -> indexes.add(readIndex(index)));
      strings(table.get("extra-index-url")).forEach(url -> indexes.add(UvIndex.of(url, false)));
      if (table.get("index-url").isPresent()) {
        indexes.add(UvIndex.of(table.get("index-url").string(), true));
      }
      findLinks.addAll(strings(table.get("find-links")));
    }
    return Optional.of(
        new UvConfig(
            file,
            List.copyOf(indexes),
            List.copyOf(findLinks),
            isTrue(forPip(uv, "no-index")),
            forPip(uv, "index-strategy").isPresent(),
            VERSION_KEYS.stream().anyMatch(key -> forPip(uv, key).isPresent()),
            strings(uv.get("allow-insecure-host")),
            text(forPip(uv, "keyring-provider")),
            specifier(uv.get("required-version")),
            uv.get("workspace").isPresent()));
  }

  private static UvIndex readIndex(TomlValue index) {
    return new UvIndex(
        text(index.get("name")),
        index.get("url").string(),
        isTrue(index.get("default")),
        isTrue(index.get("explicit")),
        text(index.get("format")).equals("flat"));
  }

  /** Returns a setting from the table {@code pip}, or from the top level if that table lacks it. */
  private static TomlValue forPip(TomlValue uv, String key) {
    TomlValue specific = uv.get("pip").get(key);
    return specific.isPresent() ? specific : uv.get(key);
  }

  private static Specifier specifier(TomlValue value) {
    String text = text(value).strip();
    try {
      return Specifier.parse(text.matches("[0-9].*") ? "==" + text : text);
    } catch (IllegalArgumentException e) {
      throw value.mustBe("a version specifier");
    }
  }

  private static List<String> strings(TomlValue array) {
    return array.elements().stream().map(TomlValue::string).toList();
  }

  private static String text(TomlValue value) {
    return value.isPresent() ? value.string() : "";
  }

  private static boolean isTrue(TomlValue value) {
    return value.isPresent() && value.scalar().equals("True");
  }
}
