package io.github.junitpyodide.internal.interpreter.value;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Converts between the types of {@code java.time} and those of Python's {@code datetime}. */
final class Times {
  private Times() {}

  static List<@Nullable Object> write(Object value) {
    if (value instanceof Duration duration) {
      return Arrays.asList("duration", duration.getSeconds(), micros(duration.getNano(), value));
    } else if (value instanceof LocalDate) {
      return Arrays.asList("date", value.toString());
    } else if (value instanceof LocalTime || value instanceof OffsetTime) {
      return Arrays.asList("time", text(value));
    } else if (value instanceof ZonedDateTime moment) {
      String region = moment.getZone() instanceof ZoneOffset ? null : moment.getZone().getId();
      return Arrays.asList("datetime", text(moment.toOffsetDateTime()), region);
    } else if (value instanceof LocalDateTime
        || value instanceof OffsetDateTime
        || value instanceof Instant) {
      return Arrays.asList("datetime", text(value), null);
    }
    throw ToPython.refusal("Python's datetime has no " + value.getClass().getSimpleName());
  }

  private static String text(Object value) {
    micros(((TemporalAccessor) value).get(ChronoField.NANO_OF_SECOND), value);
    return value.toString();
  }

  private static int micros(int nanos, Object value) {
    if (nanos % 1000 != 0) {
      throw ToPython.refusal(
          value
              + " has nanoseconds, and Python has microseconds only. Use truncatedTo(ChronoUnit.MICROS)");
    }
    return nanos / 1000;
  }

  static Object read(String tag, List<?> parts) {
    String text = String.valueOf(parts.get(0));
    try {
      return switch (tag) {
        case "duration" -> Duration.ofSeconds((Long) parts.get(0), (Long) parts.get(1) * 1000);
        case "date" -> LocalDate.parse(text);
        case "time" -> LocalTime.parse(text);
        case "offsettime" -> OffsetTime.parse(text);
        case "datetime" -> LocalDateTime.parse(text);
        default ->
            parts.get(1) instanceof String region
                ? OffsetDateTime.parse(text).atZoneSameInstant(ZoneId.of(region))
                : OffsetDateTime.parse(text);
      };
    } catch (DateTimeException e) {
      throw ToPython.refusal("java.time has no " + text + " (" + e.getMessage() + ")");
    }
  }

  /**
   * Converts a date and time with an offset or zone to the given class, if that class can hold the
   * same instant. Any other value is returned unchanged.
   */
  static Object as(Object value, Class<?> type) {
    ZonedDateTime moment =
        value instanceof OffsetDateTime offset
            ? offset.toZonedDateTime()
            : value instanceof ZonedDateTime zoned ? zoned : null;
    if (moment != null && type == Instant.class) {
      return moment.toInstant();
    } else if (moment != null && type == OffsetDateTime.class) {
      return moment.toOffsetDateTime();
    }
    return moment != null && type == ZonedDateTime.class ? moment : value;
  }
}
