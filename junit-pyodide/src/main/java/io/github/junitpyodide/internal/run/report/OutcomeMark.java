package io.github.junitpyodide.internal.run.report;

import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PyodideLimitException;
import org.jspecify.annotations.Nullable;

/** What more there is to say of an {@link Outcome}. A reader that lacks a mark still has that. */
public enum OutcomeMark {
  NONE("", false),
  CRASHED("crashed", false),
  TIMED_OUT("timed out", false),
  XFAILED("xfailed", true),
  XPASSED("xpassed", true),
  /** The session had stopped, as with {@code --exitfirst}. */
  NOT_RUN("not run", true);

  /** It is part of the stored format. */
  final String word;

  /** Whether the terminal counts it apart from its outcome. */
  final boolean isCountedApart;

  OutcomeMark(String word, boolean isCountedApart) {
    this.word = word;
    this.isCountedApart = isCountedApart;
  }

  /** The mark for a crash or a limit, and else none. */
  public static OutcomeMark of(@Nullable Throwable failure) {
    return failure instanceof PyodideCrashException
        ? CRASHED
        : failure instanceof PyodideLimitException ? TIMED_OUT : NONE;
  }

  /** A word of a later release gives no mark. */
  static OutcomeMark named(String word) {
    for (OutcomeMark mark : values()) {
      if (mark.word.equals(word)) {
        return mark;
      }
    }
    return NONE;
  }
}
