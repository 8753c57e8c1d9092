package io.github.junitpyodide.internal.interpreter.api;

import com.fasterxml.jackson.databind.type.TypeFactory;
import io.github.junitpyodide.internal.interpreter.Call;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.interpreter.protocol.Request;
import io.github.junitpyodide.internal.interpreter.protocol.Request.BindModule;
import io.github.junitpyodide.internal.interpreter.protocol.Request.InvokeMember;
import io.github.junitpyodide.internal.interpreter.value.Beans;
import io.github.junitpyodide.internal.interpreter.value.PythonNames;
import io.github.junitpyodide.internal.interpreter.value.ToPython;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.description.modifier.Visibility;
import net.bytebuddy.description.type.TypeDefinition;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.loading.ClassLoadingStrategy;
import net.bytebuddy.dynamic.scaffold.MethodGraph;
import net.bytebuddy.implementation.InvocationHandlerAdapter;
import net.bytebuddy.matcher.ElementMatchers;
import org.jspecify.annotations.Nullable;

/** Implements a user's interface or abstract class with a Python module. */
final class ModuleBinding implements InvocationHandler {
  private static final String HANDLER = "$python";
  private static final ClassValue<Class<?>> IMPLEMENTATIONS =
      new ClassValue<>() {
        @Override
        protected Class<?> computeValue(Class<?> api) {
          return implement(api);
        }
      };

  private final Scope home;
  private final String module;
  private final Class<?> api;

  private ModuleBinding(Scope home, String module, Class<?> api) {
    this.home = home;
    this.module = module;
    this.api = api;
  }

  static <T> T create(Scope home, String module, Class<T> api) {
    if (!Modifier.isAbstract(api.getModifiers())
        || api.isSealed()
        || api.isArray()
        || api.isPrimitive()) {
      throw new IllegalArgumentException(
          api.getName()
              + " cannot be bound. It must be an interface or an abstract class, and not sealed.");
    }
    List<List<String>> members =
        MethodGraph.Compiler.DEFAULT
            .compile((TypeDefinition) TypeDescription.ForLoadedType.of(api))
            .listNodes()
            .asMethodList()
            .filter(ElementMatchers.isAbstract())
            .stream()
            .map(MethodDescription::getName)
            .map(ModuleBinding::spellings)
            .toList();
    home.active().call(Call.of(new BindModule(module, members)));
    try {
      Class<?> implementation = IMPLEMENTATIONS.get(api);
      Object bound = implementation.getDeclaredConstructor().newInstance();
      implementation.getField(HANDLER).set(bound, new ModuleBinding(home, module, api));
      return api.cast(bound);
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(
          api.getName()
              + " cannot be bound. It needs a constructor without parameters that is not private, and calls no abstract method.",
          e);
    }
  }

  private static Class<?> implement(Class<?> api) {
    ClassLoadingStrategy<ClassLoader> strategy = ClassLoadingStrategy.Default.WRAPPER;
    if (Beans.isUsers(api)) {
      try {
        // The subclass is defined in the type's own package, because the types in tests are seldom
        // public.
        ModuleBinding.class.getModule().addReads(api.getModule());
        strategy =
            ClassLoadingStrategy.UsingLookup.of(
                MethodHandles.privateLookupIn(api, MethodHandles.lookup()));
      } catch (IllegalAccessException e) {
        throw new IllegalArgumentException(
            api.getName() + " cannot be bound. Open its package to junit-pyodide.", e);
      }
    }
    return new ByteBuddy()
        .subclass(api)
        .defineField(HANDLER, InvocationHandler.class, Visibility.PUBLIC)
        .method(ElementMatchers.isAbstract())
        .intercept(InvocationHandlerAdapter.toField(HANDLER))
        .make()
        .load(api.getClassLoader(), strategy)
        .getLoaded();
  }

  private static List<String> spellings(String name) {
    return List.of(name, PythonNames.snakeCase(name));
  }

  @Override
  public @Nullable Object invoke(Object self, Method method, @Nullable Object @Nullable [] given) {
    List<@Nullable Object> arguments =
        new ArrayList<>(given == null ? List.of() : Arrays.asList(given));
    Object rest = method.isVarArgs() ? arguments.remove(arguments.size() - 1) : null;
    for (int index = 0; rest != null && index < Array.getLength(rest); index++) {
      arguments.add(Array.get(rest, index));
    }
    Scope scope = home.active();
    ToPython values = Values.writer(scope);
    Request request =
        new InvokeMember(module, spellings(method.getName()), values.writeEach(arguments));
    return Values.fetch(scope, Call.of(request, values.blobs()), returnType(method));
  }

  private Type returnType(Method method) {
    if (method.getGenericReturnType() instanceof Class<?> plain) {
      return plain;
    }
    TypeFactory types = TypeFactory.defaultInstance();
    return types.resolveMemberType(
        method.getGenericReturnType(),
        types.constructType(api).findSuperType(method.getDeclaringClass()).getBindings());
  }
}
