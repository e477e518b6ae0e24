use tempfile::tempdir;

use super::*;
use crate::editor::document::settings;
use crate::editor::files::path_request::PathRequest;
use crate::editor::tasks::learning::LearningTask;
use crate::editor::tasks::metrics::MetricsTask;
use crate::editor::workspaces::analysis::{AnalysisTask, MeasuredLevel};
use crate::formats::codecs::png;
use crate::generate::{Method, Training};
use crate::level::Section;
use crate::map::{Colour, Picture};
use crate::metrics::Metric;
use crate::ui::workspace::Workspace;

/// In the Analysis workspace, with three levels from each of two methods.
fn after_sampling(folder: &Path) -> TestDesigner {
    let mut designer = TestDesigner::start(folder, None);
    designer.press(CTRL, Key::Num3);
    assert!(designer.sees("See what a generator can make"));
    designer.0.state_mut().state.editor.tasks.get_mut::<AnalysisTask>().settings_mut().count = 3;
    designer.click("Sample");
    designer
}

#[test]
fn a_sampled_level_is_found_in_the_sorted_table_and_opened() {
    let folder = tempdir().unwrap();
    let mut designer = after_sampling(folder.path());
    let batches = designer.editor().tasks.get::<AnalysisTask>().batches();
    assert_eq!(Vec::from_iter(batches[1..].iter().map(|it| it.samples.len())), [3, 3]);
    assert!(batches[2].together.style_distance.is_some() && batches[2].failures.is_none());

    designer.click("Corner plot");
    designer.click("Table");
    designer.click("Empty space");
    let empty = |sample: &MeasuredLevel| sample.measures.get(Metric::Empty).unwrap();
    let samples = designer.editor().tasks.get::<AnalysisTask>().samples().map(|(_, sample)| sample);
    let emptiest =
        samples.max_by(|a, b| empty(a).total_cmp(&empty(b))).unwrap().project_level.clone();
    let top = |label| designer.0.get_all_by_label_contains(label).last().unwrap().rect().top();
    assert!(top(&emptiest.name) - top("Empty space") < 40.0);

    designer.click(&emptiest.name);
    designer.click("Open as a level");
    assert_eq!(designer.0.state().state.workspace, Workspace::Level);
    assert_eq!(designer.editor().document.project_level(), &emptiest);
    designer.press(CTRL, Key::Z);
    assert_eq!(designer.editor().document.project().levels.len(), 1);
}

#[test]
fn the_metrics_and_the_chart_are_exported() {
    let folder = tempdir().unwrap();
    let mut designer = after_sampling(folder.path());
    let (table, chart) = (folder.path().join("range.csv"), folder.path().join("range.png"));
    designer.command("Export metrics as CSV");
    designer.enter(&table.to_string_lossy());
    let table = file::read_text(&table).unwrap();
    assert!(table.starts_with("set,name,completable,empty,"), "{table}");
    assert_eq!(table.lines().filter(|line| line.starts_with("hierarchical,")).count(), 3);

    // With no display, the test stands in for the window that takes the screenshot.
    let picture = Picture::filled(4, 3, Colour::rgb(1, 2, 3));
    let editor = &mut designer.0.state_mut().state.editor;
    editor.tasks.get_mut::<AnalysisTask>().set_chart(picture.clone());
    editor.files.ask_path(PathRequest::ExportChart);
    designer.wait();
    designer.enter(&chart.to_string_lossy());
    assert_eq!(png::decode(&file::read(&chart).unwrap()).unwrap(), picture);
}

#[test]
fn the_metrics_follow_the_level() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::open(folder.path(), "M..G bbbb");
    designer.click("Metrics");
    let empty = |designer: &mut TestDesigner| {
        designer
            .0
            .state_mut()
            .state
            .editor
            .tasks
            .get_mut::<MetricsTask>()
            .request()
            .unwrap()
            .get(Metric::Empty)
    };
    assert_eq!(empty(&mut designer), Some(0.25));
    designer.key(Key::E);
    designer.key(Key::Num1);
    designer.drag(&[(1, 1)]);
    assert_eq!(empty(&mut designer), Some(0.375));
}

#[test]
fn the_high_level_map_is_sampled_repainted_and_picked() {
    let folder = tempdir().unwrap();
    let mut designer = TestDesigner::start(folder.path(), None);
    let editor = &mut designer.0.state_mut().state.editor;
    let method = Method::Hierarchical;
    settings::set_training(&mut editor.document, Training { method, ..Default::default() });
    designer.key(Key::Num3);
    let painted = |designer: &TestDesigner, section| {
        designer
            .editor()
            .document
            .level()
            .painted_sections()
            .cells_where(|own| own == section)
            .count()
    };
    designer.click("Section C");
    designer.drag(&[(9, 9)]);
    assert_eq!(painted(&designer, Some(Section(2))), 16);

    designer.click("Section A");
    designer.command("Remove this section");
    assert_eq!(
        designer.editor().tasks.get::<LearningTask>().clusters().unwrap().medoids().len(),
        14
    );
    assert_eq!(painted(&designer, Some(Section(1))), 16);

    let before = designer.rows();
    designer.command("New layout");
    assert!(painted(&designer, None) == 0 && designer.rows() != before);
    designer.press(CTRL, Key::Z);
    assert_eq!(designer.rows(), before);

    designer.press(CTRL, Key::A);
    designer.command("Add selection as a section");
    assert_eq!(designer.editor().document.project().corpus.picked.len(), 15);
    designer.command("Find sections for me");
    assert!(designer.editor().document.project().corpus.picked.is_empty());
}
