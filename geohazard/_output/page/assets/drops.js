// Files dropped anywhere on the page.

// Pictures and their points stay in the page. Any other file is a list of sites.
function acceptDrops(takeList) {
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = async (event) => {
    event.preventDefault();
    const files = [...event.dataTransfer.files];
    if (files.length && !(await takeForAligning(files))) takeList(files[0]);
  };
}
