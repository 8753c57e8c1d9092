package io.github.junitpyodide.internal.interpreter.protocol;

import java.util.List;

/**
 * A failure as pytest prints it. For a skip, the title is the skip's file and line.
 *
 * @param plainText the text without colours
 */
public record Rendering(String title, String text, String plainText) {
  static Rendering decode(IncomingObject in) {
    return new Rendering(in.text("title"), in.text("text"), in.text("plainText"));
  }

  /** Returns a copy with the given lines appended to the text. */
  public Rendering followedBy(List<String> lines) {
    String more = lines.isEmpty() ? "" : "\n" + String.join("\n", lines) + "\n";
    return new Rendering(title, text + more, plainText + more);
  }
}
