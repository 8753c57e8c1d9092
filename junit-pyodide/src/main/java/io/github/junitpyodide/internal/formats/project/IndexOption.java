package io.github.junitpyodide.internal.formats.project;

/**
 * An option of pip that says where to look for packages.
 *
 * @param name its long name, such as {@code --extra-index-url}
 * @param value a URL, which may be a {@code file:} one; "" for a switch
 */
public record IndexOption(String name, String value) {
  @Override
  public String toString() {
    return value.isEmpty() ? name : name + "=" + value;
  }
}
