package io.github.junitpyodide.internal.interpreter.value;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import io.github.junitpyodide.internal.support.Excerpts;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the value of one reply as a Java type. */
public final class FromPython {
  private static final TypeFactory TYPES = TypeFactory.defaultInstance();
  private static final JavaType ANY = TypeFactory.unknownType();

  private final List<byte[]> blobs;

  private FromPython(List<byte[]> blobs) {
    this.blobs = blobs;
  }

  /**
   * Converts a value from its JSON form to the given Java type.
   *
   * @throws IllegalArgumentException if the type cannot hold the value exactly
   */
  public static @Nullable Object read(@Nullable Object form, List<byte[]> blobs, Type type) {
    return new FromPython(blobs).read(form, TYPES.constructType(type), "");
  }

  private @Nullable Object read(@Nullable Object form, JavaType type, String path) {
    Class<?> target = MethodType.methodType(type.getRawClass()).wrap().returnType();
    if (target == Optional.class) {
      return Optional.ofNullable(read(form, type.containedTypeOrUnknown(0), path));
    }
    if (form == null) {
      if (type.isPrimitive() && target != Void.class) {
        throw doesNotFit("None", type, path);
      }
      return null;
    }
    Object value =
        form instanceof List<?> tagged
            ? tagged((String) tagged.get(0), tagged.subList(1, tagged.size()), type, path)
            : form;
    value =
        scalar(
            value instanceof Long small && value == form
                ? Numbers.smallest(BigInteger.valueOf(small))
                : value,
            target);
    if (!target.isInstance(value)) {
      String shown =
          value instanceof String
              ? "'" + value + "'"
              : value instanceof byte[] ? "bytes" : value.toString();
      throw doesNotFit(Excerpts.cut(shown, 80), type, path);
    }
    return value;
  }

  private static Object scalar(Object value, Class<?> target) {
    if (value instanceof Number number) {
      return Numbers.as(number, target);
    } else if (value instanceof String text && target.isEnum()) {
      return Arrays.stream(target.getEnumConstants())
          .filter(constant -> ((Enum<?>) constant).name().equals(text))
          .<Object>map(constant -> constant)
          .findFirst()
          .orElse(text);
    } else if (value instanceof String text && target == Character.class && text.length() == 1) {
      return text.charAt(0);
    } else if (value instanceof String text && (target == UUID.class || target == URI.class)) {
      return target == UUID.class ? UUID.fromString(text) : URI.create(text);
    }
    return Times.as(value, target);
  }

  private Object tagged(String tag, List<?> parts, JavaType type, String path) {
    return switch (tag) {
      case "int" -> Numbers.smallest(new BigInteger((String) parts.get(0), 16));
      case "float" ->
          Double.valueOf(((String) parts.get(0)).replace("inf", "Infinity").replace("nan", "NaN"));
      case "decimal" -> new BigDecimal((String) parts.get(0));
      case "bytes" -> blobs.get(((Long) parts.get(0)).intValue());
      case "enum" -> requireNonNull(read(parts.get(type.isEnumType() ? 0 : 1), type, path));
      case "list", "set" -> collection(parts, tag.equals("set"), type, path);
      case "dict" -> map(parts, type, path);
      case "named" ->
          namedTuple((List<?>) parts.get(0), parts.subList(1, parts.size()), type, path);
      default -> Times.read(tag, parts);
    };
  }

  private Object namedTuple(List<?> names, List<?> items, JavaType type, String path) {
    if (type.isArrayType() || type.isCollectionLikeType() || type.isJavaLangObject()) {
      return collection(items, false, type, path);
    }
    List<@Nullable Object> pairs = new ArrayList<>();
    for (int index = 0; index < items.size(); index++) {
      pairs.add(names.get(index));
      pairs.add(items.get(index));
    }
    return map(pairs, type, path);
  }

  private Object collection(List<?> forms, boolean isSet, JavaType type, String path) {
    JavaType element =
        type.isArrayType() || type.isCollectionLikeType()
            ? type.getContentType()
            : type.containedTypeOrUnknown(0);
    List<@Nullable Object> items = new ArrayList<>(forms.size());
    for (Object form : forms) {
      items.add(read(form, element, path + "[" + items.size() + "]"));
    }
    if (type.isArrayType()) {
      Object array = Array.newInstance(element.getRawClass(), items.size());
      IntStream.range(0, items.size()).forEach(index -> Array.set(array, index, items.get(index)));
      return array;
    }
    if (type.isTypeOrSubTypeOf(Set.class)
        || (isSet && type.isTypeOrSuperTypeOf(LinkedHashSet.class))) {
      Set<@Nullable Object> set = new LinkedHashSet<>(items);
      if (set.size() < items.size()) {
        throw doesNotFit("a collection whose items are equal in Java", type, path);
      }
      return set;
    }
    return items;
  }

  private Object map(List<?> pairs, JavaType type, String path) {
    boolean bean =
        !type.isMapLikeType()
            && !type.isArrayType()
            && !type.isEnumType()
            && Beans.isUsers(type.getRawClass());
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    Map<String, @Nullable Object> properties = new LinkedHashMap<>();
    for (int index = 0; index < pairs.size(); index += 2) {
      Object key =
          read(pairs.get(index), type.isMapLikeType() ? type.getKeyType() : ANY, path + " (a key)");
      if (bean) {
        properties.put(String.valueOf(key), pairs.get(index + 1));
      } else {
        map.put(
            key,
            read(
                pairs.get(index + 1),
                type.isMapLikeType() ? type.getContentType() : ANY,
                path + "[" + key + "]"));
      }
    }
    if (map.size() + properties.size() < pairs.size() / 2) {
      throw doesNotFit("a dict whose keys are equal in Java", type, path);
    }
    return bean
        ? Beans.build(type, properties, (form, part, name) -> read(form, part, path + "." + name))
        : map;
  }

  private static IllegalArgumentException doesNotFit(String what, JavaType type, String path) {
    return ToPython.refusal(
        what
            + (path.isEmpty() ? "" : " at " + path.strip())
            + " does not fit "
            + type.toCanonical().replaceAll("java\\.\\w+\\.", ""));
  }
}
