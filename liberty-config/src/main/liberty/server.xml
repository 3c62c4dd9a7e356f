<?xml version="1.0" encoding="UTF-8"?>
<!-- What every role needs. The launcher adds a file for each role, and sets the rouse.* variables. -->
<server description="Rouse">
  <featureManager>
    <feature>servlet-6.0</feature>
    <feature>cdi-4.0</feature>
    <feature>mpConfig-3.1</feature>
    <feature>mpHealth-4.0</feature>
    <feature>mpMetrics-5.1</feature>
  </featureManager>

  <enterpriseApplication id="rouse" name="rouse" location="rouse.ear">
    <web-ext id="interceptor" moduleName="rouse-interceptor-web" context-root="/"/>
    <web-bnd id="interceptor" moduleName="rouse-interceptor-web">
      <virtual-host name="${rouse.interceptor.host}"/>
    </web-bnd>
  </enterpriseApplication>

  <!--
    Liberty picks a virtual host by the port in the Host header, not by the socket, and only
    default_host takes every Host. It gets the servlet, or the console if there is no proxy role.
  -->
  <virtualHost id="default_host" allowFromEndpointRef="${rouse.default.endpoint}"/>

  <!-- No socket leads here. Rouse serves health and metrics on its admin port instead. -->
  <httpEndpoint id="defaultHttpEndpoint" enabled="false" httpPort="-1" httpsPort="-1"/>
  <virtualHost id="unreachable" allowFromEndpointRef="defaultHttpEndpoint">
    <hostAlias>unreachable.invalid:1</hostAlias>
  </virtualHost>

  <httpDispatcher enableWelcomePage="false" trustedHeaderOrigin="none"/>
  <webContainer deferServletLoad="false" disableXPoweredBy="true"/>
  <!-- Liberty has no switch for the web server plug-in's file; an unmet reference spares it. -->
  <pluginConfiguration sessionManager.target="(never=true)"/>
  <cdi enableImplicitBeanArchives="false"/>
  <mpMetrics authentication="false"/>
  <!-- Liberty would otherwise time every servlet request, for metrics that nobody reads. -->
  <monitor filter=" "/>

  <!-- Nothing here changes while the server runs. -->
  <config updateTrigger="disabled"/>
  <applicationMonitor dropinsEnabled="false" updateTrigger="disabled"/>
  <applicationManager startTimeout="5m"/>
</server>
