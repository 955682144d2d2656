package org.sensorsieve.diagnosis;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.GroupTestService;
import org.sensorsieve.core.model.ModelService;

/** The same pipeline for slow tags. */
@Component(service = Engine.class)
public final class SlowEngine extends PipelineEngine {
  @Activate
  public SlowEngine(@Reference ModelService models, @Reference GroupTestService groupTests) {
    super(ModelKind.SLOW, models, groupTests);
  }

  /** For use outside a container. */
  public SlowEngine() {
    this(Services.load(ModelService.class), Services.load(GroupTestService.class));
  }
}
