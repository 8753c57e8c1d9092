package io.github.junitpyodide.internal.support;

import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as JUnit writes them in its configuration. */
public final class Durations {
  private static final Pattern FORM =
      Pattern.compile("(\\d{1,9}) ?(ns|[μµu]s|ms|s|m|h|d)?", Pattern.CASE_INSENSITIVE);
  private static final Duration LONGEST = Duration.ofDays(10_000);

  private Durations() {}

  /** Reads {@code 500 ms}, {@code 5m} or {@code 30}, which is seconds. Zero is refused. */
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

  /** The duration, cut to one that can be added to {@link System#nanoTime} safely. */
  public static Duration of(long count, TimeUnit unit) {
    return Duration.ofNanos(Math.min(unit.toNanos(count), LONGEST.toNanos()));
  }

  /** The duration in the largest unit that it is a whole number of. */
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
