package dev.rouse.architecture;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.rouse.harness.Project;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

class ModulesTest {
  private static final List<String> MODULES =
      List.of(
          "core",
          "platform-local",
          "platform-kubernetes",
          "proxy",
          "interceptor-web",
          "scaler-ejb",
          "admin-console",
          "liberty-config");

  private static final JavaClasses CLASSES =
      new ClassFileImporter().importPaths(MODULES.stream().map(ModulesTest::classesOf).toList());

  @ParameterizedTest
  @FieldSource("MODULES")
  void aModuleUsesNoOtherButCoreAndWhatItHosts(String module) {
    DescribedPredicate<JavaClass> allowed = in(module).or(in("core"));
    if (module.equals("interceptor-web")) {
      allowed = allowed.or(in("proxy"));
    }
    DescribedPredicate<JavaClass> foreign =
        resideInAPackage("dev.rouse..").and(DescribedPredicate.not(allowed));
    noClasses().that(in(module)).should().dependOnClassesThat(foreign).check(CLASSES);
  }

  @ParameterizedTest
  @CsvSource({
    "io.netty.channel.., proxy",
    "io.netty.handler.., proxy",
    "io.grpc.., scaler-ejb",
    "jakarta.ejb.., scaler-ejb",
    "io.kubernetes.., platform-kubernetes",
    "okhttp3.., platform-kubernetes",
    "jakarta.faces.., admin-console",
    "jakarta.ws.rs.., admin-console",
    "org.primefaces.., admin-console"
  })
  void aLibraryStaysInItsModule(String library, String module) {
    noClasses()
        .that(DescribedPredicate.not(in(module)))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(CLASSES);
  }

  @Test
  void undertowStaysInTheProxyModuleAndTheWebhook() {
    noClasses()
        .that(
            DescribedPredicate.not(
                in("proxy").or(resideInAPackage("dev.rouse.kubernetes.trigger"))))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.undertow..", "org.xnio..")
        .check(CLASSES);
  }

  /** {@code rouse proxy} has no container, so annotations are all that it may use of one. */
  @Test
  void theProxyModuleNeedsNoContainer() {
    noClasses()
        .that(in("proxy"))
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("jakarta..", "org.eclipse.microprofile..")
                .and(DescribedPredicate.not(resideInAPackage("jakarta.inject"))))
        .check(CLASSES);
  }

  @Test
  void coreNeedsNoWebContainer() {
    noClasses()
        .that(in("core"))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jakarta.servlet..")
        .check(CLASSES);
  }

  @Test
  void nothingIsTiedToOneServer() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "com.ibm..",
            "io.openliberty..",
            "fish.payara..",
            "org.glassfish..",
            "org.jboss.resteasy..",
            "org.jboss.weld..",
            "org.apache.myfaces..")
        .check(CLASSES);
  }

  /** Modules have class loaders of their own, between which package access fails at run time. */
  @Test
  void noPackageIsSplitBetweenModules() {
    assertThat(
            MODULES.stream()
                .flatMap(
                    module ->
                        CLASSES.that(in(module)).stream()
                            .map(JavaClass::getPackageName)
                            .distinct()))
        .doesNotHaveDuplicates();
  }

  private static DescribedPredicate<JavaClass> in(String module) {
    Path classes = classesOf(module);
    return DescribedPredicate.describe(
        "are in " + module,
        type ->
            type.getBaseComponentType()
                .getSource()
                .filter(source -> source.getUri().getScheme().equals("file"))
                .filter(source -> Path.of(source.getUri()).startsWith(classes))
                .isPresent());
  }

  private static Path classesOf(String module) {
    return Project.ROOT.resolve(module).resolve("target/classes");
  }
}
