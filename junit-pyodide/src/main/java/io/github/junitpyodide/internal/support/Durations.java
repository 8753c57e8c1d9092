package io.github.junitpyodide.internal.support;

import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses and formats durations in the syntax of JUnit's configuration. */
public final class Durations {
  private static final Pattern FORM =
      Pattern.compile("(\\d{1,9}) ?(ns|[μµu]s|ms|s|m|h|d)?", Pattern.CASE_INSENSITIVE);
  private static final Duration MAX_DURATION = Duration.ofDays(10_000);

  private Durations() {}

  /**
   * Parses {@code 500 ms}, {@code 5m} or {@code 30}, which means seconds. Returns nothing for zero
   * or for invalid text.
   */
  public static Optional<Duration> parse(String text) {
    Matcher form = FORM.matcher(text.strip());
    long count = form.matches() ? Long.parseLong(form.group(1)) : 0;
    if (count == 0) {
      return Optional.empty();
    }
    TimeUnit unit =
        switch (Objects.requireNonNullElse(form.group(2), "s").toLowerCase(Locale.ROOT)) {
          case "ns" -> TimeUnit.NANOSECONDS;
          case "ms" -> TimeUnit.MILLISECONDS;
          case "s" -> TimeUnit.SECONDS;
          case "m" -> TimeUnit.MINUTES;
          case "h" -> TimeUnit.HOURS;
          case "d" -> TimeUnit.DAYS;
          default -> TimeUnit.MICROSECONDS;
        };
    return Optional.of(of(count, unit));
  }

  /** Returns a duration, capped so that adding it to {@link System#nanoTime} cannot overflow. */
  public static Duration of(long count, TimeUnit unit) {
    return Duration.ofNanos(Math.min(unit.toNanos(count), MAX_DURATION.toNanos()));
  }

  /** Formats a duration in the largest of the units m, s, ms and ns that gives a whole number. */
  public static String format(Duration duration) {
    long nanos = duration.toNanos();
    if (nanos % 60_000_000_000L == 0) {
      return duration.toMinutes() + " m";
    } else if (nanos % 1_000_000_000L == 0) {
      return duration.toSeconds() + " s";
    }
    return nanos % 1_000_000L == 0 ? duration.toMillis() + " ms" : nanos + " ns";
  }
}
