package dev.rouse.install;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rouse.admission.LiveRoutes;
import dev.rouse.harness.Project;
import dev.rouse.platform.ActivePlatform;
import dev.rouse.platform.Workload;
import dev.rouse.route.ObjectKey;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.container.test.api.Testable;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Runs inside the EAR, deployed on a Liberty as it is downloaded, and so sees its beans. */
@ExtendWith(ArquillianExtension.class)
public class StockLibertyIT {
  private static final ObjectKey HELLO = new ObjectKey("default", "hello");

  @Inject Settings settings;
  @Inject LiveRoutes routes;
  @Inject ActivePlatform platform;

  @Deployment
  public static EnterpriseArchive ear() throws IOException {
    EnterpriseArchive ear =
        ShrinkWrap.createFromZipFile(EnterpriseArchive.class, Project.EAR.toFile());
    String name = "rouse-interceptor-web.war";
    WebArchive war =
        ShrinkWrap.create(WebArchive.class, name).merge(ear.getAsType(WebArchive.class, name));
    ear.delete(name);
    // The WAR's descriptor is complete, so Arquillian's own fragment would be ignored.
    String runner =
        """
        <servlet>
          <servlet-name>ArquillianServletRunnerEE9</servlet-name>
          <servlet-class>org.jboss.arquillian.protocol.servlet5.runner.ServletTestRunner</servlet-class>
        </servlet>
        <servlet-mapping>
          <servlet-name>ArquillianServletRunnerEE9</servlet-name>
          <url-pattern>/ArquillianServletRunnerEE9</url-pattern>
        </servlet-mapping>
        </web-app>""";
    try (InputStream descriptor = war.delete("WEB-INF/web.xml").getAsset().openStream()) {
      war.setWebXML(
          new StringAsset(
              new String(descriptor.readAllBytes(), StandardCharsets.UTF_8)
                  .replace("</web-app>", runner)));
    }
    return ear.addAsModule(Testable.archiveToTest(war.addClass(StockLibertyIT.class)));
  }

  /** The doors are in a WAR, the counts and the platform in lib/, and the scaler in the EJB JAR. */
  @Test
  public void bothDoorsTheScalerAndThePlatformShareTheirSingletons() throws IOException {
    Workload hello = new Workload(HELLO, "apps/v1", "Deployment");
    assertEquals(0, platform.workloads().scale(hello).orElseThrow().intValue());

    assertTrue(get(settings.get(ServerSettings.SERVLET_PORT)).startsWith("Hello from"));
    assertTrue(get(settings.get(ServerSettings.PROXY_PORT)).startsWith("Hello from"));

    assertEquals(2, routes.find(HELLO).orElseThrow().counts().requests());
    assertEquals(1, platform.workloads().scale(hello).orElseThrow().intValue());
  }

  private static String get(int port) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection) URI.create("http://127.0.0.1:" + port + "/").toURL().openConnection();
    connection.setReadTimeout(90_000);
    try (InputStream body = connection.getInputStream()) {
      return new String(body.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
