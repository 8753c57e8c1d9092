package io.github.junitpyodide.internal.formats.packaging;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A dependency, such as {@code attrs[tests]>=23; python_version < "3.13"} (PEP 508).
 *
 * @param name the project, as it was spelt
 * @param extras in canonical spelling
 * @param url what follows {@code @}, or null
 */
public record Requirement(
    String name, List<String> extras, Specifier specifier, @Nullable String url, Marker marker) {
  private static final String NAME = "[A-Za-z0-9](?:[A-Za-z0-9._-]*[A-Za-z0-9])?";
  private static final Pattern HEAD = Pattern.compile("(" + NAME + ")[ \\t]*(?:\\[([^\\]]*)\\])?");
  private static final Pattern ADDRESS = Pattern.compile("@[ \\t]*([^ \\t]+)(?:[ \\t]+;(.*))?");

  /** Returns a requirement that any version of a project meets. */
  public static Requirement named(String name) {
    return new Requirement(name, List.of(), Specifier.ANY, null, Marker.ALWAYS);
  }

  /**
   * Reads a requirement. Throws {@link IllegalArgumentException} if the text is not a requirement.
   */
  public static Requirement parse(String source) {
    String text = source.strip();
    if (text.chars().anyMatch(c -> c != '\t' && Character.isISOControl(c))) {
      throw new IllegalArgumentException("it holds a line break or another control character");
    }
    Matcher head = HEAD.matcher(text);
    if (!head.lookingAt()) {
      throw new IllegalArgumentException("it must start with a project's name");
    }
    List<String> extras = extras(head.group(2));
    String rest = text.substring(head.end()).strip();
    Matcher address = ADDRESS.matcher(rest);
    if (address.matches()) {
      Marker marker = address.group(2) == null ? Marker.ALWAYS : Marker.parse(address.group(2));
      return new Requirement(head.group(1), extras, Specifier.ANY, address.group(1), marker);
    }
    String[] parts = rest.split(";", 2);
    String versions = parts[0].strip();
    if (versions.startsWith("(") && versions.endsWith(")")) {
      versions = versions.substring(1, versions.length() - 1);
    }
    Marker marker = parts.length == 1 ? Marker.ALWAYS : Marker.parse(parts[1]);
    return new Requirement(head.group(1), extras, Specifier.parse(versions), null, marker);
  }

  private static List<String> extras(@Nullable String list) {
    List<String> extras = new ArrayList<>();
    if (list != null && !list.isBlank()) {
      for (String extra : list.split(",", -1)) {
        if (!extra.strip().matches(NAME)) {
          throw new IllegalArgumentException("\"" + extra + "\" is not the name of an extra");
        }
        extras.add(ProjectNames.canonical(extra.strip()));
      }
    }
    return List.copyOf(extras);
  }

  /** Returns the project's canonical name. */
  public String key() {
    return ProjectNames.canonical(name);
  }

  /** Returns the requirement without its marker. */
  @Override
  public String toString() {
    return name
        + (extras.isEmpty() ? "" : "[" + String.join(",", extras) + "]")
        + (url == null ? specifier.toString() : " @ " + url);
  }
}
