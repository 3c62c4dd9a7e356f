package dev.rouse.standalone;

import static dev.rouse.metrics.Metric.Type.COUNTER;
import static dev.rouse.metrics.Metric.Type.GAUGE;

import com.sun.management.OperatingSystemMXBean;
import dev.rouse.metrics.JvmMetrics;
import dev.rouse.metrics.Metric;
import dev.rouse.metrics.Metric.Label;
import dev.rouse.metrics.Metric.Point;
import java.lang.management.ClassLoadingMXBean;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryUsage;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** MicroProfile's base metrics with Liberty's names, types and units, read from the JVM itself. */
final class ManagementBeanMetrics implements JvmMetrics {
  @Override
  public List<Metric> read() {
    return Stream.of(classes(), processor(), memory(), threads()).flatMap(List::stream).toList();
  }

  private static List<Metric> classes() {
    ClassLoadingMXBean classes = ManagementFactory.getClassLoadingMXBean();
    return List.of(
        gauge(
            "classloader.loadedClasses.count",
            "",
            "Classes loaded now.",
            classes.getLoadedClassCount()),
        counter(
            "classloader.loadedClasses.total",
            "Classes ever loaded.",
            classes.getTotalLoadedClassCount()),
        counter(
            "classloader.unloadedClasses.total",
            "Classes ever unloaded.",
            classes.getUnloadedClassCount()));
  }

  private static List<Metric> processor() {
    var system = (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
    double uptime = ManagementFactory.getRuntimeMXBean().getUptime() / 1e3;
    return List.of(
        gauge(
            "cpu.availableProcessors",
            "",
            "Processors that the JVM may use.",
            system.getAvailableProcessors()),
        gauge(
            "cpu.processCpuLoad",
            "percent",
            "The JVM's recent use of its processors, from 0 to 1.",
            system.getProcessCpuLoad()),
        gauge(
            "cpu.processCpuTime",
            "seconds",
            "Processor time that the JVM has used.",
            system.getProcessCpuTime() / 1e9),
        gauge(
            "cpu.systemLoadAverage",
            "",
            "The system's load average over the last minute.",
            system.getSystemLoadAverage()),
        gauge("jvm.uptime", "seconds", "Time since the JVM started.", uptime));
  }

  private static List<Metric> memory() {
    MemoryUsage heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage();
    return List.of(
        gauge("memory.committedHeap", "bytes", "Heap that the JVM holds.", heap.getCommitted()),
        gauge("memory.maxHeap", "bytes", "The heap's limit.", heap.getMax()),
        gauge("memory.usedHeap", "bytes", "Heap in use, garbage included.", heap.getUsed()),
        new Metric(
            "gc.time",
            GAUGE,
            "seconds",
            "Time spent collecting garbage.",
            eachCollector(collector -> collector.getCollectionTime() / 1e3)),
        new Metric(
            "gc.total",
            COUNTER,
            "",
            "Garbage collections.",
            eachCollector(collector -> (double) collector.getCollectionCount())));
  }

  private static List<Metric> threads() {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    return List.of(
        gauge("thread.count", "", "Live threads.", threads.getThreadCount()),
        gauge("thread.daemon.count", "", "Live daemon threads.", threads.getDaemonThreadCount()),
        gauge("thread.max.count", "", "The most threads ever live.", threads.getPeakThreadCount()));
  }

  private static Stream<Point> eachCollector(ToDoubleFunction<GarbageCollectorMXBean> value) {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .map(
            collector ->
                new Point(
                    List.of(new Label("name", collector.getName())),
                    value.applyAsDouble(collector)));
  }

  private static Metric gauge(String name, String unit, String help, Number value) {
    return new Metric(name, GAUGE, unit, help, only(value));
  }

  private static Metric counter(String name, String help, Number value) {
    return new Metric(name, COUNTER, "", help, only(value));
  }

  private static Stream<Point> only(Number value) {
    return Stream.of(new Point(List.of(), value.doubleValue()));
  }
}
