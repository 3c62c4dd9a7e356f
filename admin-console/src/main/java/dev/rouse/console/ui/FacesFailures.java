package dev.rouse.console.ui;

import dev.rouse.console.Refusal;
import jakarta.faces.application.ViewExpiredException;
import jakarta.faces.context.ExceptionHandler;
import jakarta.faces.context.ExceptionHandlerFactory;
import jakarta.faces.context.ExceptionHandlerWrapper;
import jakarta.faces.context.ExternalContext;
import jakarta.faces.context.FacesContext;
import jakarta.faces.event.ExceptionQueuedEvent;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Iterator;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Answers a failed Faces request with the error page, where Faces would send the exception. */
public class FacesFailures extends ExceptionHandlerFactory {
  private static final Logger LOG = Logger.getLogger(FacesFailures.class.getName());

  public FacesFailures(ExceptionHandlerFactory wrapped) {
    super(wrapped);
  }

  @Override
  public ExceptionHandler getExceptionHandler() {
    return new ExceptionHandlerWrapper(getWrapped().getExceptionHandler()) {
      @Override
      public void handle() {
        Iterator<ExceptionQueuedEvent> events = getUnhandledExceptionQueuedEvents().iterator();
        for (boolean first = true; events.hasNext(); first = false) {
          Throwable failure = events.next().getContext().getException();
          events.remove();
          if (first) {
            answer(failure);
          }
        }
      }
    };
  }

  private static void answer(Throwable failure) {
    Refusal refusal = Refusal.behind(failure).orElseGet(() -> explain(failure));
    FacesContext faces = FacesContext.getCurrentInstance();
    ExternalContext external = faces.getExternalContext();
    faces.responseComplete();
    if (!external.isResponseCommitted()) {
      HttpServletResponse response = (HttpServletResponse) external.getResponse();
      response.resetBuffer();
      try {
        Failures.show(refusal, Visit.request(), response);
      } catch (IOException e) {
        LOG.log(Level.FINE, "The browser left before its error page", e);
      }
    }
  }

  private static Refusal explain(Throwable failure) {
    if (failure instanceof ViewExpiredException) {
      return new Refusal(410, "This page has expired; reload it.");
    }
    if (!(failure instanceof IOException || failure.getCause() instanceof IOException)) {
      LOG.log(Level.WARNING, "A page of the console failed", failure);
    }
    return Refusal.defect();
  }
}
