package dev.rouse.console.api;

import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.OpenAPIDefinition;
import org.eclipse.microprofile.openapi.annotations.enums.SecuritySchemeType;
import org.eclipse.microprofile.openapi.annotations.info.Info;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.security.SecurityScheme;

/** Lists its classes, so that nothing else in the EAR is published by accident. */
@ApplicationPath("/api/v1")
@OpenAPIDefinition(
    info =
        @Info(title = "Rouse", version = "1", description = "Errors are application/problem+json."),
    security = {@SecurityRequirement(name = "basic"), @SecurityRequirement(name = "bearer")})
@SecurityScheme(securitySchemeName = "basic", type = SecuritySchemeType.HTTP, scheme = "basic")
@SecurityScheme(securitySchemeName = "bearer", type = SecuritySchemeType.HTTP, scheme = "bearer")
public class Api extends Application {
  static final String YAML = "application/yaml";

  @Override
  public Set<Class<?>> getClasses() {
    return Set.of(
        RoutesResource.class,
        ManifestResource.class,
        PagesResource.class,
        RoutePagesResource.class,
        TesterResource.class,
        OpenApiResource.class,
        ActivityResource.class,
        JsonWriter.class,
        Problems.class);
  }
}
