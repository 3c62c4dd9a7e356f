package dev.rouse.standalone;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.rouse.harness.Project;
import dev.rouse.lifecycle.Part;
import dev.rouse.process.BackgroundWarmUp;
import dev.rouse.settings.Settings;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the wiring of {@code rouse proxy} to what CDI makes of the same classes in the EAR. */
@ParameterizedClass
@ValueSource(strings = {"local", "kubernetes"})
class ProxyWiringTest {
  private static final List<Class<?>> BEANS =
      new ClassFileImporter()
              .importPaths(
                  Stream.of("core", "platform-local", "platform-kubernetes", "proxy")
                      .map(module -> Project.ROOT.resolve(module).resolve("target/classes"))
                      .toList())
              .stream()
              .filter(type -> type.isAnnotatedWith(Singleton.class))
              .<Class<?>>map(JavaClass::reflect)
              .toList();

  private final Settings settings;
  private final ProxyWiring wiring;

  ProxyWiringTest(String platform) {
    settings =
        Settings.of(
            Map.of(
                "ROUSE_PLATFORM", platform,
                "ROUSE_ROLES", "proxy",
                "OTEL_EXPORTER_OTLP_METRICS_ENABLED", "true"));
    wiring = ProxyWiring.of(settings, new BackgroundWarmUp());
  }

  @Test
  void hasEveryPartThatTheEarRunsInTheProxyRole() throws ReflectiveOperationException {
    List<Class<?>> wired = wiring.parts().stream().<Class<?>>map(Part::getClass).toList();
    for (Class<?> bean : BEANS) {
      if (Part.class.isAssignableFrom(bean)) {
        assertThat(wired.contains(bean))
            .as("whether ProxyWiring lists " + bean.getName())
            .isEqualTo(unconstructed(bean).enabled(settings));
      }
    }
  }

  @Test
  void buildsEachSingletonOnce() throws IllegalAccessException {
    assertThat(wiredBeans()).hasSizeGreaterThan(wiring.parts().size()).doesNotHaveDuplicates();
  }

  @Test
  void noBeanNeedsMoreThanItsConstructor() throws IllegalAccessException {
    Stream<AccessibleObject> members =
        wiredBeans().stream()
            .flatMap(
                bean ->
                    Stream.concat(
                        Stream.of(bean.getDeclaredFields()), Stream.of(bean.getDeclaredMethods())));
    assertThat(members)
        .noneMatch(
            member ->
                Stream.of(Inject.class, PostConstruct.class, PreDestroy.class)
                    .anyMatch(member::isAnnotationPresent));
  }

  /** The class of each bean that the wiring's objects refer to, once for each instance. */
  private List<Class<?>> wiredBeans() throws IllegalAccessException {
    Set<Object> found = Collections.newSetFromMap(new IdentityHashMap<>());
    collect(wiring, found);
    return found.stream().<Class<?>>map(Object::getClass).filter(BEANS::contains).toList();
  }

  private static void collect(@Nullable Object object, Set<Object> found)
      throws IllegalAccessException {
    if (object == null || !found.add(object)) {
      return;
    }
    if (object instanceof Collection<?> elements) {
      for (Object element : elements) {
        collect(element, found);
      }
    } else if (object.getClass().getName().startsWith("dev.rouse.")) {
      for (Field field : object.getClass().getDeclaredFields()) {
        field.setAccessible(true);
        collect(field.get(object), found);
      }
    }
  }

  /** {@link Part#enabled} reads only its argument, so the part needs none of its dependencies. */
  private static Part unconstructed(Class<?> part) throws ReflectiveOperationException {
    Class<?> unsafe = Class.forName("sun.misc.Unsafe");
    Field instance = unsafe.getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    return (Part)
        unsafe.getMethod("allocateInstance", Class.class).invoke(instance.get(null), part);
  }
}
