package io.github.junitpyodide.internal.plan.spec;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.support.Urls;
import java.util.ArrayList;
import java.util.List;

/** Parses the requirements that a user has written. */
public final class Requirements {
  private Requirements() {}

  /** Reads the values of an attribute as requirements. */
  public static List<Requirement> parse(String attribute, List<String> values) {
    List<Requirement> parsed = new ArrayList<>();
    for (String value : values) {
      String problem = null;
      if (value.matches("-r ?\\S+|[^@]*requirements[^@]*\\.(txt|in)")) {
        problem = "it is a file of requirements, which is not read";
      } else if (!value.contains("@") && (value.endsWith(".whl") || value.contains("/"))) {
        problem = "it is a path, and wheel files go into wheels";
      } else if (attribute.equals("packages") && value.contains("@")) {
        problem = "it has a URL, and those go into requirements";
      } else {
        try {
          parsed.add(Requirement.parse(value));
        } catch (IllegalArgumentException e) {
          problem = e.getMessage();
        }
      }
      if (problem != null) {
        throw new PyodideSetupException(
            attribute
                + " has the invalid value \""
                + Urls.redact(value)
                + "\": "
                + problem
                + ". Give one project in each value, such as \"attrs\" or \"attrs>=23\".");
      }
    }
    return parsed;
  }
}
