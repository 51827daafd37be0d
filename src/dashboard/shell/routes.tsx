import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { AuditView } from '../audit/audit-view.js';
import { DatasetFrame } from '../datasets/dataset-frame.js';
import { DatasetsView } from '../datasets/datasets-view.js';
import { VersionsView } from '../datasets/versions-view.js';
import { DecisionsView } from '../gaps/decisions-view.js';
import { ComparisonView } from '../history/comparison-view.js';
import { HistoryView } from '../history/history-view.js';
import { ImpactView } from '../impact/impact-view.js';
import { ImpactsView } from '../impact/impacts-view.js';
import { NewDatasetView, NewVersionView } from '../import/import-view.js';
import { KeysView } from '../keys/keys-view.js';
import { PlanView } from '../plans/plan-view.js';
import { PlansView } from '../plans/plans-view.js';
import { PopulationEditView } from '../population/population-edit-view.js';
import { PopulationView } from '../population/population-view.js';
import { ReportView } from '../reports/report-view.js';
import { ReportsView } from '../reports/reports-view.js';
import { RulesView } from '../rules/rules-view.js';
import { LatestRunView } from '../runs/latest-run-view.js';
import { RunView } from '../runs/run-view.js';
import { RunsView } from '../runs/runs-view.js';
import { SettingsView } from '../settings/settings-view.js';
import { NotFound } from '../ui/layout.js';
import { datasetNameIn, usePath } from './paths.js';
import { ViewBoundary } from './view-boundary.js';

const DATASET = '/app/datasets/:name';

export function Routes(): ReactNode {
  const path = usePath();
  const dataset = datasetNameIn(path);
  if (dataset === undefined) {
    return (
      <main className="content">
        <ViewBoundary key={path}>
          <Switch location={path}>
            <Route path="/" component={DatasetsView} />
            <Route path="/app/import" component={NewDatasetView} />
            <Route path="/app/audit" component={AuditView} />
            <Route path="/app/keys" component={KeysView} />
            <Route>
              <NotFound what="page" />
            </Route>
          </Switch>
        </ViewBoundary>
      </main>
    );
  }
  return (
    <DatasetFrame key={dataset} name={dataset}>
      <ViewBoundary key={path}>
        <Switch location={path}>
          <Route path={DATASET} component={LatestRunView} />
          <Route path={`${DATASET}/runs`} component={RunsView} />
          <Route path={`${DATASET}/runs/:id`}>{({ id }) => <RunView id={id} />}</Route>
          <Route path={`${DATASET}/population`} component={PopulationView} />
          <Route path={`${DATASET}/population/edit`} component={PopulationEditView} />
          <Route path={`${DATASET}/decisions`} component={DecisionsView} />
          <Route path={`${DATASET}/rules`} component={RulesView} />
          <Route path={`${DATASET}/plans`} component={PlansView} />
          <Route path={`${DATASET}/plans/:id`}>{({ id }) => <PlanView id={id} />}</Route>
          <Route path={`${DATASET}/impact`} component={ImpactsView} />
          <Route path={`${DATASET}/impact/:id`}>{({ id }) => <ImpactView id={id} />}</Route>
          <Route path={`${DATASET}/history`} component={HistoryView} />
          <Route path={`${DATASET}/history/compare`} component={ComparisonView} />
          <Route path={`${DATASET}/reports`} component={ReportsView} />
          <Route path={`${DATASET}/reports/:id`}>{({ id }) => <ReportView id={id} />}</Route>
          <Route path={`${DATASET}/versions`} component={VersionsView} />
          <Route path={`${DATASET}/versions/new`} component={NewVersionView} />
          <Route path={`${DATASET}/settings`} component={SettingsView} />
          <Route>
            <NotFound what="page" />
          </Route>
        </Switch>
      </ViewBoundary>
    </DatasetFrame>
  );
}
