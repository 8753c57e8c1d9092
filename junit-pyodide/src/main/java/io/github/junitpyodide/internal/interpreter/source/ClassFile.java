package io.github.junitpyodide.internal.interpreter.source;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/**
 * The debug information of a class: its source file, and its methods' lines and parameter names.
 */
public final class ClassFile {
  private static final ClassValue<ClassFile> FILES =
      new ClassValue<>() {
        @Override
        protected ClassFile computeValue(Class<?> type) {
          return new ClassFile(type);
        }
      };

  private final Map<String, Integer> firstLines = new HashMap<>();
  private final Map<String, Map<Integer, String>> variables = new HashMap<>();
  private String sourceFile;

  private ClassFile(Class<?> type) {
    sourceFile = type.getNestHost().getSimpleName() + ".java";
    try (InputStream in =
        type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
      if (in != null) {
        OpenedClassReader.of(in.readAllBytes(), true)
            .accept(new MethodCollector(), ClassReader.SKIP_FRAMES);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read the class file of " + type.getName(), e);
    }
  }

  /** Returns the debug information of a class. */
  public static ClassFile of(Class<?> type) {
    return FILES.get(type);
  }

  /**
   * Returns the parameter names of a method or constructor, or empty if it was compiled without
   * them.
   */
  public static Optional<List<String>> parameterNames(Executable method) {
    Parameter[] parameters = method.getParameters();
    if (parameters.length == 0 || parameters[0].isNamePresent()) {
      return Optional.of(Arrays.stream(parameters).map(Parameter::getName).toList());
    }
    Map<Integer, String> bySlot =
        of(method.getDeclaringClass()).variables.getOrDefault(key(method), Map.of());
    List<String> names = new ArrayList<>();
    int slot = Modifier.isStatic(method.getModifiers()) ? 0 : 1;
    for (Class<?> type : method.getParameterTypes()) {
      String name = bySlot.get(slot);
      if (name == null) {
        return Optional.empty();
      }
      names.add(name);
      slot += type == long.class || type == double.class ? 2 : 1;
    }
    return Optional.of(names);
  }

  /** Returns the first line of a method's code, or 0 if that is unknown. */
  public static int firstLine(Method method) {
    return of(method.getDeclaringClass()).firstLines.getOrDefault(key(method), 0);
  }

  /** Returns the source file's name, without a directory. */
  public String sourceFile() {
    return sourceFile;
  }

  private static String key(Executable code) {
    return code instanceof Method method
        ? method.getName() + Type.getMethodDescriptor(method)
        : "<init>" + Type.getConstructorDescriptor((Constructor<?>) code);
  }

  private final class MethodCollector extends ClassVisitor {
    MethodCollector() {
      super(Opcodes.ASM9);
    }

    @Override
    public void visitSource(@Nullable String source, @Nullable String debug) {
      if (source != null) {
        sourceFile = source;
      }
    }

    @Override
    public MethodVisitor visitMethod(
        int access,
        String name,
        String descriptor,
        @Nullable String signature,
        String @Nullable [] exceptions) {
      String key = name + descriptor;
      return new MethodVisitor(Opcodes.ASM9) {
        @Override
        public void visitLineNumber(int line, Label start) {
          firstLines.merge(key, line, Math::min);
        }

        @Override
        public void visitLocalVariable(
            String variable,
            String type,
            @Nullable String generic,
            Label start,
            Label end,
            int slot) {
          variables.computeIfAbsent(key, unused -> new HashMap<>()).putIfAbsent(slot, variable);
        }
      };
    }
  }
}
