package io.github.junitpyodide.internal.plan.spec;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.support.Urls;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Parses the requirements that a user has written. */
public final class Requirements {
  private Requirements() {}

  /**
   * Parses the values of a setting. If a value belongs to another setting, the error names that
   * setting.
   */
  public static List<Requirement> parse(RunSpec spec, Setting setting, List<String> values) {
    String name = setting.nameIn(spec);
    for (String value : values) {
      if (isRequirementsFile(value)) {
        throw invalid(
            name,
            value,
            "it is a file of requirements, and those go into "
                + Setting.REQUIREMENTS_FILES.nameIn(spec));
      } else if (isPath(value)) {
        throw invalid(
            name, value, "it is a path, and wheel files go into " + Setting.WHEELS.nameIn(spec));
      } else if (setting == Setting.PACKAGES && value.contains("@")) {
        throw invalid(
            name, value, "it has a URL, and those go into " + Setting.REQUIREMENTS.nameIn(spec));
      }
    }
    return parse(name, values);
  }

  /** Reads requirements. Errors say that they come from {@code origin}. */
  public static List<Requirement> parse(String origin, List<String> values) {
    List<Requirement> parsed = new ArrayList<>();
    for (String value : values) {
      if (isRequirementsFile(value)) {
        throw invalid(origin, value, "it is a file of requirements, which is not read");
      } else if (isPath(value)) {
        throw invalid(origin, value, "it is a path");
      }
      try {
        parsed.add(Requirement.parse(value));
      } catch (IllegalArgumentException e) {
        // The parser quotes a part of the value, in which a secret is no longer recognised and so
        // could not be hidden.
        throw invalid(
            origin,
            value,
            Urls.redact(value).equals(value)
                ? String.valueOf(e.getMessage())
                : "a requirement with a URL has the form \"name @ URL ; marker\"");
      }
    }
    return parsed;
  }

  /** Returns the canonical names of the dependencies that the user leaves out. */
  public static Set<String> without(RunSpec spec) {
    Set<String> names = new TreeSet<>();
    for (String value : spec.without()) {
      if (!value.strip().matches("[A-Za-z0-9][\\w.-]*")) {
        throw new PyodideSetupException(
            "%s has the invalid value \"%s\". Give one project's name in each value, with no version."
                .formatted(Setting.WITHOUT.nameIn(spec), Urls.redact(value)));
      }
      names.add(ProjectNames.canonical(value.strip()));
    }
    return names;
  }

  private static boolean isRequirementsFile(String value) {
    return value.matches("-r ?\\S+|[^@]*requirements[^@]*\\.(txt|in)");
  }

  private static boolean isPath(String value) {
    return !value.contains("@") && (value.endsWith(".whl") || value.contains("/"));
  }

  private static PyodideSetupException invalid(String origin, String value, String problem) {
    return new PyodideSetupException(
        "%s has the invalid value \"%s\": %s. Give one project in each value, such as \"attrs\" or \"attrs>=23\"."
            .formatted(origin, Urls.redact(value), problem));
  }
}
