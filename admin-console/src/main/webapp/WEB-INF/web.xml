<?xml version="1.0" encoding="UTF-8"?>
<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
  <request-character-encoding>UTF-8</request-character-encoding>
  <response-character-encoding>UTF-8</response-character-encoding>

  <context-param>
    <param-name>jakarta.faces.FACELETS_SKIP_COMMENTS</param-name>
    <param-value>true</param-value>
  </context-param>
  <context-param>
    <!-- A whole page, so that one which fails halfway can still become the error page. -->
    <param-name>jakarta.faces.FACELETS_BUFFER_SIZE</param-name>
    <param-value>131072</param-value>
  </context-param>
  <context-param>
    <!-- Unused, and it would set a cookie on every page. -->
    <param-name>org.apache.myfaces.FLASH_SCOPE_DISABLED</param-name>
    <param-value>true</param-value>
  </context-param>
  <context-param>
    <param-name>primefaces.CSP</param-name>
    <param-value>true</param-value>
  </context-param>
  <context-param>
    <!-- assets/widgets.css is the theme, in light and dark. -->
    <param-name>primefaces.THEME</param-name>
    <param-value>none</param-value>
  </context-param>
  <context-param>
    <param-name>primefaces.PRIME_ICONS</param-name>
    <param-value>false</param-value>
  </context-param>

  <filter>
    <filter-name>guard</filter-name>
    <filter-class>dev.rouse.console.security.BrowserGuard</filter-class>
    <async-supported>true</async-supported>
  </filter>
  <filter-mapping>
    <filter-name>guard</filter-name>
    <url-pattern>/*</url-pattern>
  </filter-mapping>

  <servlet>
    <servlet-name>faces</servlet-name>
    <servlet-class>jakarta.faces.webapp.FacesServlet</servlet-class>
  </servlet>
  <servlet-mapping>
    <servlet-name>faces</servlet-name>
    <url-pattern>*.xhtml</url-pattern>
    <url-pattern>/activity</url-pattern>
    <url-pattern>/edit</url-pattern>
    <url-pattern>/login</url-pattern>
    <url-pattern>/pages</url-pattern>
    <url-pattern>/route</url-pattern>
    <url-pattern>/tester</url-pattern>
  </servlet-mapping>
  <welcome-file-list>
    <welcome-file>index.xhtml</welcome-file>
  </welcome-file-list>
  <error-page>
    <location>/failure</location>
  </error-page>
  <mime-mapping>
    <extension>svg</extension>
    <mime-type>image/svg+xml</mime-type>
  </mime-mapping>

  <session-config>
    <session-timeout>30</session-timeout>
    <cookie-config>
      <name>rouse-session</name>
      <http-only>true</http-only>
    </cookie-config>
    <tracking-mode>COOKIE</tracking-mode>
  </session-config>

  <!-- Everything needs a login unless it is listed below. The beans check who may change what. -->
  <security-constraint>
    <web-resource-collection>
      <web-resource-name>everything</web-resource-name>
      <url-pattern>/*</url-pattern>
    </web-resource-collection>
    <auth-constraint>
      <role-name>viewer</role-name>
    </auth-constraint>
  </security-constraint>
  <security-constraint>
    <web-resource-collection>
      <web-resource-name>logging in</web-resource-name>
      <url-pattern>/login</url-pattern>
      <url-pattern>/session/*</url-pattern>
      <url-pattern>/assets/*</url-pattern>
    </web-resource-collection>
  </security-constraint>
  <security-role>
    <role-name>viewer</role-name>
  </security-role>
</web-app>
