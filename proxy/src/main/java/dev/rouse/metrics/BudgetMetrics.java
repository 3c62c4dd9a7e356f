package dev.rouse.metrics;

import dev.rouse.budget.MemoryBudget;
import dev.rouse.budget.MemoryBudget.Shed;
import dev.rouse.doors.Doors;
import dev.rouse.metrics.Metric.Label;
import dev.rouse.metrics.Metric.Point;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** How much of the memory budget is in use, and what was given up to stay within it. */
final class BudgetMetrics implements MetricSource {
  private final Doors doors;

  BudgetMetrics(Doors doors) {
    this.doors = doors;
  }

  @Override
  public List<Metric> read() {
    Doors.Open open = doors.open();
    if (open == null) {
      return List.of();
    }
    MemoryBudget budget = open.loops().budget();
    return List.of(
        bytes("rouse.memory.budget.limit", "The memory that traffic may use.", budget.limit()),
        bytes("rouse.memory.budget.used", "The part of the budget in use.", budget.used()),
        Metric.gauge(
            "rouse.open.sockets", "Connections to clients and replicas.", only(budget.sockets())),
        Metric.counter(
            "rouse.shed",
            "Requests and connections given up to stay within the budget.",
            Stream.of(Shed.values()).map(kind -> new Point(labelsOf(kind), budget.count(kind)))));
  }

  private static Metric bytes(String name, String help, long value) {
    return new Metric(name, Metric.Type.GAUGE, "bytes", help, only(value));
  }

  private static Stream<Point> only(long value) {
    return Stream.of(new Point(List.of(), value));
  }

  private static List<Label> labelsOf(Shed kind) {
    return List.of(new Label("kind", kind.name().toLowerCase(Locale.ROOT)));
  }
}
