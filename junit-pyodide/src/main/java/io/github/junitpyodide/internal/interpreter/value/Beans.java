package io.github.junitpyodide.internal.interpreter.value;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.BeanDescription;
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
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Records and beans as dicts. Jackson finds their properties, so its naming annotations hold. */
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

  /** Whether the class is not the JDK's, whose getters seldom say all that an object is. */
  public static boolean isUsers(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader != null && loader != ClassLoader.getPlatformClassLoader();
  }

  /** Converts a property's value. */
  interface Converter {
    @Nullable Object convert(@Nullable Object form, JavaType type, String name);
  }

  /** Builds a record or bean. Each key must be a property, and each property a key. */
  static Object build(JavaType type, Map<String, @Nullable Object> forms, Converter converter) {
    Class<?> raw = type.getRawClass();
    BeanDescription description = MAPPER.getDeserializationConfig().introspect(type);
    Map<String, @Nullable Object> left = new LinkedHashMap<>(forms);
    Map<String, @Nullable Object> values = new HashMap<>();
    List<BeanPropertyDefinition> properties =
        description.findProperties().stream()
            .filter(BeanPropertyDefinition::couldDeserialize)
            .toList();
    for (BeanPropertyDefinition property : properties) {
      String key =
          left.containsKey(property.getName())
              ? property.getName()
              : PythonNames.snakeCase(property.getName());
      if (!left.containsKey(key)) {
        throw ToPython.refusal(
            raw.getSimpleName()
                + " needs "
                + property.getName()
                + ", but the keys are "
                + forms.keySet());
      }
      values.put(
          property.getInternalName(),
          converter.convert(left.remove(key), property.getPrimaryType(), key));
    }
    if (!left.isEmpty()) {
      throw ToPython.refusal(raw.getSimpleName() + " has no place for " + left.keySet());
    }
    try {
      RecordComponent[] components =
          raw.isRecord() ? raw.getRecordComponents() : new RecordComponent[0];
      Constructor<?> constructor =
          raw.getDeclaredConstructor(
              Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
      constructor.setAccessible(true);
      Object bean =
          constructor.newInstance(
              Arrays.stream(components)
                  .map(component -> values.get(component.getName()))
                  .toArray());
      for (BeanPropertyDefinition property :
          raw.isRecord() ? List.<BeanPropertyDefinition>of() : properties) {
        AnnotatedMember setter = requireNonNull(property.getNonConstructorMutator());
        setter.fixAccess(true);
        setter.setValue(bean, values.get(property.getInternalName()));
      }
      return bean;
    } catch (InvocationTargetException e) {
      throw new IllegalArgumentException(
          "The constructor of " + raw.getName() + " refused the value", e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(
          raw.getName() + " must be a record, or have a constructor without parameters", e);
    }
  }
}
