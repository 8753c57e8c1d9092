package io.github.junitpyodide.internal.interpreter.value;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import java.io.File;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Converts records and beans to and from dicts. Jackson finds their properties, so Jackson's naming
 * annotations apply.
 */
public final class Beans {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private Beans() {}

  static Map<String, @Nullable Object> read(Object bean) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    if (isUsers(bean.getClass())) {
      for (BeanPropertyDefinition property :
          MAPPER
              .getSerializationConfig()
              .introspect(MAPPER.constructType(bean.getClass()))
              .findProperties()) {
        AnnotatedMember getter = property.getAccessor();
        if (getter != null) {
          getter.fixAccess(true);
          values.put(property.getName(), getter.getValue(bean));
        }
      }
    }
    if (values.isEmpty() && !bean.getClass().isRecord()) {
      throw ToPython.refusal(
          "a "
              + bean.getClass().getName()
              + " has no Python form. Pass a string, number, collection, record or bean"
              + (bean instanceof Path || bean instanceof File
                  ? ". The guest has its own file system: copy files with files().copyIn"
                  : ""));
    }
    return values;
  }

  /**
   * Returns whether a class comes from outside the JDK. The JDK's classes are not treated as beans,
   * because their getters seldom give an object's whole state.
   */
  public static boolean isUsers(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader != null && loader != ClassLoader.getPlatformClassLoader();
  }

  /** Converts a property's value. */
  interface Converter {
    @Nullable Object convert(@Nullable Object form, JavaType type, String name);
  }

  /**
   * Builds a record, bean or Kotlin data class. Each key of the dict must match a property, and
   * each property must have a key.
   */
  static Object build(JavaType type, Map<String, @Nullable Object> forms, Converter converter) {
    Class<?> raw = type.getRawClass();
    Optional<DataClass> dataClass = DataClass.of(type);
    try {
      if (dataClass.isEmpty()) {
        return buildRecordOrBean(type, forms, converter);
      }
      Map<String, @Nullable Object> values =
          convert(raw, dataClass.get().properties(), forms, converter);
      return dataClass.get().constructor().newInstance(values.values().toArray());
    } catch (InvocationTargetException e) {
      throw new IllegalArgumentException(
          "The constructor of " + raw.getName() + " refused the value", e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(
          raw.getName() + " must be a record, or have a constructor without parameters", e);
    }
  }

  private static Object buildRecordOrBean(
      JavaType type, Map<String, @Nullable Object> forms, Converter converter)
      throws ReflectiveOperationException {
    Class<?> raw = type.getRawClass();
    List<BeanPropertyDefinition> properties =
        MAPPER.getDeserializationConfig().introspect(type).findProperties().stream()
            .filter(BeanPropertyDefinition::couldDeserialize)
            .toList();
    Map<String, @Nullable Object> values =
        convert(
            raw,
            properties.stream()
                .map(
                    each ->
                        new BeanProperty(
                            each.getInternalName(), List.of(each.getName()), each.getPrimaryType()))
                .toList(),
            forms,
            converter);
    return newRecordOrBean(raw, properties, values);
  }

  /**
   * Returns the converted value of each property by the property's name, in the order of {@code
   * properties}.
   */
  private static Map<String, @Nullable Object> convert(
      Class<?> raw,
      List<BeanProperty> properties,
      Map<String, @Nullable Object> forms,
      Converter converter) {
    Map<String, @Nullable Object> left = new LinkedHashMap<>(forms);
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    for (BeanProperty property : properties) {
      String key =
          property.keys().stream()
              .flatMap(name -> Stream.of(name, PythonNames.snakeCase(name)))
              .filter(left::containsKey)
              .findFirst()
              .orElseThrow(
                  () ->
                      ToPython.refusal(
                          "%s needs %s, but the keys are %s"
                              .formatted(
                                  raw.getSimpleName(), property.keys().get(0), forms.keySet())));
      values.put(property.name(), converter.convert(left.remove(key), property.type(), key));
    }
    if (!left.isEmpty()) {
      throw ToPython.refusal(raw.getSimpleName() + " has no place for " + left.keySet());
    }
    return values;
  }

  private static Object newRecordOrBean(
      Class<?> raw, List<BeanPropertyDefinition> properties, Map<String, @Nullable Object> values)
      throws ReflectiveOperationException {
    RecordComponent[] components =
        raw.isRecord() ? raw.getRecordComponents() : new RecordComponent[0];
    Constructor<?> constructor =
        raw.getDeclaredConstructor(
            Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
    constructor.setAccessible(true);
    Object bean =
        constructor.newInstance(
            Arrays.stream(components).map(component -> values.get(component.getName())).toArray());
    for (BeanPropertyDefinition property :
        raw.isRecord() ? List.<BeanPropertyDefinition>of() : properties) {
      AnnotatedMember setter = requireNonNull(property.getNonConstructorMutator());
      setter.fixAccess(true);
      setter.setValue(bean, values.get(property.getInternalName()));
    }
    return bean;
  }
}
